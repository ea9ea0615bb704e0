"""Bundles and compressed files, made in memory from pairs of name and content."""
import bz2
import ctypes
import gzip
import io
import lzma
import tarfile
import zipfile


def tar(members, layout=tarfile.PAX_FORMAT):
    """A content may also be a link: tarfile.SYMTYPE or tarfile.LNKTYPE, and the target."""
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w", format=layout) as bundle:
        for name, content in members:
            header = tarfile.TarInfo(name)
            if isinstance(content, tuple):
                (header.type, header.linkname), content = content, b""
            header.size = len(content)
            bundle.addfile(header, io.BytesIO(content))
    return stream.getvalue()


class _Pipe(io.BytesIO):
    def seek(self, *_):
        raise OSError("a pipe cannot seek")


def zipped(members, method=zipfile.ZIP_DEFLATED, piped=False, large=False):
    """A zip that was written to a pipe has each member's size after its data."""
    stream = _Pipe() if piped else io.BytesIO()
    with zipfile.ZipFile(stream, "w", method, compresslevel=1) as bundle:
        for name, content in members:
            with bundle.open(name, "w", force_zip64=large) as member:
                member.write(content)
    return stream.getvalue()


def through_libarchive(compression, content):
    """Compress in a format that Python cannot write."""
    library = ctypes.CDLL("libarchive.so.13")
    library.archive_write_new.restype = library.archive_entry_new.restype = ctypes.c_void_p
    writer = ctypes.c_void_p(library.archive_write_new())
    entry = ctypes.c_void_p(library.archive_entry_new())
    room = ctypes.create_string_buffer(2 * len(content) + 1000)
    used = ctypes.c_size_t()
    assert library.archive_write_add_filter_by_name(writer, compression.encode()) == 0
    library.archive_write_set_format_raw(writer)
    library.archive_write_set_bytes_per_block(writer, 0)
    library.archive_write_open_memory(writer, room, ctypes.c_size_t(len(room)), ctypes.byref(used))
    library.archive_entry_set_filetype(entry, 0o100000)
    library.archive_write_header(writer, entry)
    library.archive_write_data(writer, content, ctypes.c_size_t(len(content)))
    library.archive_entry_free(entry)
    assert library.archive_write_free(writer) == 0
    return room.raw[:used.value]


COMPRESSORS = {
    "gzip": lambda content: gzip.compress(content, 1),
    "bzip2": lambda content: bz2.compress(content, 1),
    "xz": lambda content: lzma.compress(content, preset=0),
    "compress": lambda content: through_libarchive("compress", content),
    "zstd": lambda content: through_libarchive("zstd", content),
    "lz4": lambda content: through_libarchive("lz4", content),
}
