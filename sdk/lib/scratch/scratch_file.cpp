// A nameless file in TMPDIR.
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstring>
#include <mwcdr/error.hpp>
#include <mwcdr/scratch_file.hpp>

namespace mwcdr {

ScratchFile::ScratchFile() {
  const char* chosen = std::getenv("TMPDIR");
  folder_ = chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
  std::string path = folder_ + "/mwcdr-XXXXXX";
  descriptor_ = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail();
  unlink(path.c_str());
}

ScratchFile::~ScratchFile() { close(descriptor_); }

void ScratchFile::append(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes = bytes.subspan(written);
  }
}

void ScratchFile::read(size_t offset, std::span<std::byte> bytes) const {
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t got =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0) errno = ENODATA;
    if (got <= 0 && errno != EINTR) fail();
    if (got > 0) done += got;
  }
}

void ScratchFile::fail() const {
  throw Error(fmt::format("cannot keep a temporary file in {}: {}; TMPDIR names the folder",
                          folder_, std::strerror(errno)));
}

}  // namespace mwcdr
