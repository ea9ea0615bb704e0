// Reads the cells' land and terrain, and counts land in a box of the bit-packed fine mask.
#include <cmath>
#include <mwcdr/cells.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/surface.hpp>

namespace mwcdr {
namespace {

constexpr int kWordBits = 64;
constexpr size_t kMostRows = 21600;  // so that a row's count of land fits 16 bits

// In a portable build std::popcount is a call into the compiler's library, which is much slower.
int count_ones(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return static_cast<int>(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

bool is_position(float latitude, float longitude) {
  return std::abs(latitude) <= 90 && longitude >= -360 && longitude <= 720;
}

CellSurface read_cell_surface(const std::string& path) {
  const NetcdfFile file(path);
  const auto field = [&](const std::string& name) {
    if (file.shape(name) != std::vector<size_t>{kRows, kColumns}) {
      throw BadInput(name + " must have 72 latitudes by 144 longitudes");
    }
    return file.floats(name);
  };
  return {field("land_fraction"), field("terrain_height")};
}

// Turns bits that mark each change of surface into bits that mark land.
uint64_t running_parity(uint64_t bits) {
  for (int shift = 1; shift < kWordBits; shift *= 2) bits ^= bits << shift;
  return bits;
}

}  // namespace

const CellSurface& cell_surface(const Context& context) {
  return context.table("surface/cells.nc", read_cell_surface);
}

const LandMask& land_mask(const Context& context) {
  return context.table("surface/land_mask.nc", LandMask::read);
}

LandMask LandMask::read(const std::string& path) {
  const NetcdfFile file(path);
  return {file.doubles("shore_count"), file.doubles("shore_column")};
}

LandMask::LandMask(std::span<const double> shore_counts, std::span<const double> shore_columns)
    : rows_(static_cast<int>(shore_counts.size())),
      columns_(2 * rows_),
      words_(columns_ / kWordBits + 1),
      pixels_per_degree_(rows_ / 180.0) {
  if (shore_counts.empty() || shore_counts.size() > kMostRows) {
    throw BadInput("a land mask needs 1 to 21600 rows");
  }
  bits_.resize(rows_ * words_);
  land_before_.resize(bits_.size());
  for (int row = 0; row < rows_; ++row) {
    if (!(shore_counts[row] >= 0 && shore_counts[row] <= shore_columns.size())) {
      throw BadInput("shore_count does not match shore_column");
    }
    const auto count = static_cast<size_t>(shore_counts[row]);
    for (const double shore : shore_columns.first(count)) {
      if (!(shore >= 0 && shore < columns_)) throw BadInput("a shore lies outside the grid");
      const int column = static_cast<int>(shore);
      bits_[row * words_ + column / kWordBits] ^= uint64_t{1} << column % kWordBits;
    }
    shore_columns = shore_columns.subspan(count);
    int land = 0;
    bool on_land = false;
    for (int word = row * words_; word < (row + 1) * words_; ++word) {
      bits_[word] = on_land ? ~running_parity(bits_[word]) : running_parity(bits_[word]);
      on_land = bits_[word] >> (kWordBits - 1) != 0;
      land_before_[word] = land;
      land += count_ones(bits_[word]);
    }
  }
}

int LandMask::row_of(double latitude) const {
  return static_cast<int>(std::clamp((latitude + 90) * pixels_per_degree_, 0.0, rows_ - 1.0));
}

inline int LandMask::land_west_of(int row, int column) const {
  const int word = row * words_ + column / kWordBits;
  const uint64_t west = bits_[word] & ((uint64_t{1} << column % kWordBits) - 1);
  return land_before_[word] + count_ones(west);
}

bool LandMask::is_land(float latitude, float longitude) const {
  if (!is_position(latitude, longitude)) return false;
  const int column = static_cast<int>((longitude + 360.0) * pixels_per_degree_) % columns_;
  return (bits_[row_of(latitude) * words_ + column / kWordBits] >> column % kWordBits & 1) != 0;
}

float LandMask::land_fraction(float latitude, float longitude, float half_height,
                              float half_width) const {
  if (!is_position(latitude, longitude) || !(half_height >= 0 && half_width >= 0)) return kMissing;
  const double reach = std::min(half_width, 180.0F);
  const int first = static_cast<int>((longitude + 720.0 - reach) * pixels_per_degree_);
  const int last = static_cast<int>((longitude + 720.0 + reach) * pixels_per_degree_);
  const int width = std::min(last - first + 1, columns_);
  const int west = first % columns_;
  const int east = std::min(west + width, columns_);
  const int wrapped = west + width - east;
  const int south = row_of(double{latitude} - half_height);
  const int north = row_of(double{latitude} + half_height);
  int land = 0;
  for (int row = south; row <= north; ++row) {
    land += land_west_of(row, east) - land_west_of(row, west);
    if (wrapped > 0) land += land_west_of(row, wrapped);
  }
  return static_cast<float>(land) / static_cast<float>(width * (north - south + 1));
}

}  // namespace mwcdr
