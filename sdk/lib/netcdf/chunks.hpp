// Compression outside the NetCDF lock. libdeflate is twice as fast as the library's own filter, and
// workers can run it side by side.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

// The lengths of one chunk: 1 along some leading dimensions, and whole along the rest.
std::vector<size_t> chunk_shape(const Array& variable);

// A variable as HDF5's shuffle and deflate filters would store it.
struct PackedVariable {
  Array array;
  std::vector<std::vector<uint8_t>> chunks;
};

// The variable's values, or a copy in `storage` with `fill` in place of NaN.
const void* filled_values(const Array& variable, double fill, std::vector<std::byte>& storage);

// `values` is the variable's data, or a copy with fill values in place.
PackedVariable pack_chunks(const Array& variable, const void* values, int level, int workers);

// Stores the chunks in a closed file that defines their variables.
void store_chunks(const std::string& path, const std::vector<PackedVariable>& variables);

}  // namespace mwcdr
