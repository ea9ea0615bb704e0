// Chooses a variable's chunks, and compresses them on several threads.
#include "chunks.hpp"

#include <libdeflate.h>

#include <cerrno>
#include <cmath>
#include <mwcdr/parallel.hpp>

#include "open_output.hpp"

namespace mwcdr {
namespace {

constexpr size_t kLargestChunk = size_t{4} << 20;
constexpr size_t kSmallestTimeStep = size_t{16} << 10;
constexpr size_t kChunksInTask = 32;  // so that an orbit or a month starts no thread

template <size_t kWidth>
[[gnu::always_inline]] inline void shuffle_as(const uint8_t* from, size_t count, uint8_t* to) {
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
#pragma GCC unroll 8
    for (size_t byte = 0; byte < kWidth; ++byte) to[byte * count + i] = from[i * kWidth + byte];
  }
}

// All first bytes, then all second bytes, and so on.
MWCDR_VECTORISED void shuffle_bytes(const uint8_t* from, size_t count, size_t width, uint8_t* to) {
  if (width == 1) std::memcpy(to, from, count);
  if (width == 2) shuffle_as<2>(from, count, to);
  if (width == 4) shuffle_as<4>(from, count, to);
  if (width == 8) shuffle_as<8>(from, count, to);
}

bool store_variable(hid_t file, const PackedVariable& packed) {
  const Array& array = packed.array;
  const hid_t stored = H5Dopen2(file, array.name, H5P_DEFAULT);
  if (stored < 0) return false;
  const std::vector<hsize_t> shape(array.shape, array.shape + array.rank);
  const std::vector<size_t> chunk = chunk_shape(array);
  bool good = H5Dset_extent(stored, shape.data()) >= 0;
  std::vector<hsize_t> offset(shape.size());
  for (size_t index = 0; good && index < packed.chunks.size(); ++index) {
    for (size_t axis = shape.size(), rest = index; axis-- > 0;) {
      const size_t along = shape[axis] / chunk[axis];
      offset[axis] = rest % along;
      rest /= along;
    }
    const std::vector<uint8_t>& bytes = packed.chunks[index];
    good = H5Dwrite_chunk(stored, H5P_DEFAULT, 0, offset.data(), bytes.size(), bytes.data()) >= 0;
  }
  return H5Dclose(stored) >= 0 && good;
}

}  // namespace

std::vector<size_t> chunk_shape(const Array& variable) {
  std::vector<size_t> shape(variable.shape, variable.shape + variable.rank);
  size_t bytes = variable.byte_count();
  for (size_t axis = 0; axis + 1 < shape.size(); ++axis) {
    const size_t step = bytes / shape[axis];
    const bool is_time = std::string_view(variable.dimensions[axis]) == "time";
    if (bytes <= kLargestChunk && !(is_time && step >= kSmallestTimeStep)) break;
    bytes = step;
    shape[axis] = 1;
  }
  return shape;
}

const void* filled_values(const Array& variable, double fill, std::vector<std::byte>& storage) {
  if (variable.type < MWCDR_FLOAT32 || std::isnan(fill)) return variable.data;
  storage.resize(variable.byte_count());
  const auto copy = [&]<class T>(std::span<T> values) {
    std::transform(values.begin(), values.end(), reinterpret_cast<T*>(storage.data()),
                   [&](T value) { return std::isnan(value) ? static_cast<T>(fill) : value; });
  };
  variable.type == MWCDR_FLOAT32 ? copy(variable.span<float>()) : copy(variable.span<double>());
  return storage.data();
}

PackedVariable pack_chunks(const Array& variable, const void* values, int level, int workers) {
  size_t count = 1;
  for (const size_t length : chunk_shape(variable)) count *= length;
  const size_t width = element_size(variable.type);
  const size_t chunks = variable.byte_count() / (count * width);
  PackedVariable packed{variable, std::vector<std::vector<uint8_t>>(chunks)};
  parallel_for((chunks + kChunksInTask - 1) / kChunksInTask, workers, [&](size_t task) {
    const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
        libdeflate_alloc_compressor(level), libdeflate_free_compressor);
    if (!compressor) throw std::bad_alloc();
    std::vector<uint8_t> shuffled(count * width);
    std::vector<uint8_t> deflated(
        libdeflate_zlib_compress_bound(compressor.get(), shuffled.size()));
    for (size_t i = task * kChunksInTask; i < std::min(chunks, (task + 1) * kChunksInTask); ++i) {
      shuffle_bytes(static_cast<const uint8_t*>(values) + i * shuffled.size(), count, width,
                    shuffled.data());
      const size_t size = libdeflate_zlib_compress(
          compressor.get(), shuffled.data(), shuffled.size(), deflated.data(), deflated.size());
      packed.chunks[i].assign(deflated.data(), deflated.data() + size);
    }
  });
  return packed;
}

void store_chunks(const std::string& path, const std::vector<PackedVariable>& variables) {
  size_t room = 0;
  for (const PackedVariable& packed : variables) {
    room += 8192;
    for (const auto& chunk : packed.chunks) room += chunk.size() + 256;
  }
  reserve_room(path, room);
  const NetcdfLock lock;
  errno = 0;
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  bool good = file >= 0;
  for (const PackedVariable& packed : variables) good = good && store_variable(file, packed);
  good = good && H5Fflush(file, H5F_SCOPE_LOCAL) >= 0;
  const int cause = errno;
  if (!good) divert_writes(path);
  if (file >= 0 && H5Fclose(file) < 0) good = false;
  if (cause != 0) errno = cause;
  check_write(good ? NC_NOERR : NC_EHDFERR, "the data");
  release_room(path);
}

}  // namespace mwcdr
