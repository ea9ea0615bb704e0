// Reads HDF4's scientific data sets and Vdata columns as numbers.
#include "hdf4_file.hpp"

#include <mfhdf.h>

namespace mwcdr {
namespace {

// Ends access to a data set or a Vdata.
struct Access {
  Access(int32 opened, int32 (*ender)(int32)) : id(opened), end(ender) {}
  Access(const Access&) = delete;
  Access& operator=(const Access&) = delete;
  ~Access() {
    if (id != FAIL) end(id);
  }

  int32 id;
  int32 (*end)(int32);
};

// Calls `read` with room for `count` values of an HDF4 type. It returns whether it could fill it.
template <class Read>
std::vector<double> read_as(int32 type, size_t count, const std::string& name, const Read& read) {
  const auto convert = [&](auto zero) {
    std::vector<decltype(zero)> stored(count);
    if (!read(stored.data())) throw BadInput("HDF4 cannot read " + name + "; is the file cut?");
    return std::vector<double>(stored.begin(), stored.end());
  };
  switch (type) {
    case DFNT_INT8: return convert(int8_t{});
    case DFNT_UINT8: return convert(uint8_t{});
    case DFNT_INT32: return convert(int32_t{});
    case DFNT_FLOAT32: return convert(float{});
    case DFNT_FLOAT64: return convert(double{});
    default: throw BadInput(name + " has an unexpected type");
  }
}

struct DataSet {
  DataSet(int32 file, const std::string& name)
      : access(SDselect(file, SDnametoindex(file, name.c_str())), SDendaccess) {
    int32 rank = 0;
    int32 attributes = 0;
    if (access.id == FAIL ||
        SDgetinfo(access.id, nullptr, &rank, lengths.data(), &type, &attributes) == FAIL) {
      return;
    }
    shape.assign(lengths.begin(), lengths.begin() + std::clamp<int32>(rank, 0, H4_MAX_VAR_DIMS));
  }

  Access access;
  std::array<int32, H4_MAX_VAR_DIMS> lengths{};
  int32 type = 0;
  std::vector<size_t> shape;
};

}  // namespace

Hdf4File::Hdf4File(const std::string& path)
    : arrays_(SDstart(path.c_str(), DFACC_READ)),
      columns_(arrays_ == FAIL ? FAIL : Hopen(path.c_str(), DFACC_READ, 0)) {
  if (columns_ != FAIL && Vstart(columns_) != FAIL) return;
  if (columns_ != FAIL) Hclose(columns_);
  if (arrays_ != FAIL) SDend(arrays_);
  throw BadInput("HDF4 cannot open it; it may be cut or damaged");
}

Hdf4File::~Hdf4File() {
  Vend(columns_);
  Hclose(columns_);
  SDend(arrays_);
}

std::vector<size_t> Hdf4File::shape(const std::string& name) const {
  return DataSet(arrays_, name).shape;
}

std::vector<double> Hdf4File::array(const std::string& name,
                                    const std::vector<size_t>& shape) const {
  DataSet set(arrays_, name);
  if (set.shape != shape) throw BadInput(name + " is absent or has an unexpected shape");
  size_t count = 1;
  for (const size_t length : shape) count *= length;
  return read_as(set.type, count, name, [&](void* values) {
    std::array<int32, H4_MAX_VAR_DIMS> start{};
    return SDreaddata(set.access.id, start.data(), nullptr, set.lengths.data(), values) != FAIL;
  });
}

std::vector<double> Hdf4File::column(const std::string& name, size_t length) const {
  const int32 reference = VSfind(columns_, name.c_str());
  const Access access(reference > 0 ? VSattach(columns_, reference, "r") : FAIL, VSdetach);
  const auto records = static_cast<int32>(length);
  if (access.id == FAIL || VSelts(access.id) != records || VFnfields(access.id) != 1 ||
      VFfieldorder(access.id, 0) != 1) {
    throw BadInput(name + " is absent or has an unexpected length");
  }
  return read_as(VFfieldtype(access.id, 0), length, name, [&](void* values) {
    return VSsetfields(access.id, VFfieldname(access.id, 0)) != FAIL &&
           VSread(access.id, static_cast<uint8*>(values), records, FULL_INTERLACE) == records;
  });
}

}  // namespace mwcdr
