"""Bundles and compressed files, made in memory from pairs of name and content."""
import bz2
import ctypes
import gzip
import io
import json
import lzma
import os
import tarfile
import zipfile

from harness import mwcdr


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
GZIP = COMPRESSORS["gzip"]


def each(compress, members):
    return [(name, compress(content)) for name, content in members]


PACKINGS = {
    "tar": tar,
    "gnu tar": lambda members: tar(members, tarfile.GNU_FORMAT),
    "joined tars": lambda members: tar(members[:5]) + tar(members[5:]),
    **{f"tar in {name}": lambda members, compress=compress: compress(tar(members))
       for name, compress in COMPRESSORS.items()},
    **{f"{name} in tar": lambda members, compress=compress: tar(each(compress, members))
       for name, compress in COMPRESSORS.items()},
    "zip": zipped,
    "zip64": lambda members: zipped(members, large=True),
    "stored zip": lambda members: zipped(members, zipfile.ZIP_STORED),
    "piped zip": lambda members: zipped(members, piped=True),
    "piped stored zip": lambda members: zipped(members, zipfile.ZIP_STORED, piped=True),
    "tgz in zip": lambda members: zipped([("a.tgz", GZIP(tar(members[::2]))),
                                          ("b.tar", tar(members[1::2]))]),
    "zips in tar": lambda members: tar([(f"{i}.zip", zipped([one]))
                                        for i, one in enumerate(members)]),
}


def write_folder(folder, members):
    for name, content in members:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def described(path, status=0):
    """Return the last piece of the name of each file that was read, and the faults by name."""
    parts = json.loads(mwcdr("info", path, "--json", status=status).stdout)
    return ([os.path.basename(part["file"]) for part in parts if "error" not in part],
            {part["file"]: part["error"] for part in parts if "error" in part})


def last_pieces(members):
    return sorted(os.path.basename(name) for name, _ in members)
