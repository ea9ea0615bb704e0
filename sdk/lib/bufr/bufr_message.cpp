// Chooses tables that ecCodes has, and gets a message's values and times from it.
#include <fmt/core.h>

#include <mwcdr/bufr_message.hpp>
#include <mwcdr/eccodes.hpp>
#include <mwcdr/footprints.hpp>

namespace mwcdr {
namespace {

// ecCodes fails an assertion on tables that it does not have, which newer files name. Later
// versions only add entries, so the nearest one serves; a new descriptor is then an ordinary error.
void choose_tables(codes_handle* handle) {
  constexpr long kOldest = 6;
  const auto integer = [&](const char* key) {
    long value = 0;
    check_codes(codes_get_long(handle, key, &value), key);
    return value;
  };
  if (integer("masterTableNumber") != 0) throw BadInput("its tables are not meteorology's");
  const long named = integer("masterTablesVersionNumber");
  const long nearest = std::clamp(named, kOldest, integer("masterTablesVersionNumberLatest"));
  if (nearest != named)
    check_codes(codes_set_long(handle, "masterTablesVersionNumber", nearest), "a message");
}

}  // namespace

BufrMessage::BufrMessage(const BufrFrame& frame)
    : lock_(std::make_shared<CodesLock>()),
      subsets_(frame.subsets),
      compressed_(frame.compressed),
      handle_(nullptr, close_codes_handle) {
  handle_.reset(
      codes_handle_new_from_message_copy(nullptr, frame.message.data(), frame.message.size()));
  if (!handle_) throw BadInput("ecCodes cannot open a message");
  choose_tables(handle_.get());
  check_codes(codes_set_long(handle_.get(), "skipExtraKeyAttributes", 1), "a message");
  check_codes(codes_set_long(handle_.get(), "unpack", 1), "a message");
}

std::vector<double> BufrMessage::array(const std::string& key) const {
  size_t size = 0;
  check_codes(codes_get_size(handle_.get(), key.c_str(), &size), key);
  std::vector<double> values(size);
  check_codes(codes_get_double_array(handle_.get(), key.c_str(), values.data(), &size), key);
  std::replace(values.begin(), values.end(), CODES_MISSING_DOUBLE, static_cast<double>(kMissing));
  return values;
}

std::vector<double> BufrMessage::values(const std::string& key, int rank) const {
  if (subsets_ == 0) return {};
  if (compressed_) {
    std::vector<double> values = array(fmt::format("#{}#{}", rank, key));
    if (values.size() == 1) values.resize(subsets_, values.front());  // All the subsets agree.
    if (values.size() != subsets_) throw BadInput(key + " does not have a value for each subset");
    return values;
  }
  const std::vector<double> all = array(key);
  const size_t each = all.size() / subsets_;
  if (all.size() % subsets_ != 0 || each < static_cast<size_t>(rank)) {
    throw BadInput(key + " does not occur alike in every subset");
  }
  std::vector<double> values(subsets_);
  for (size_t subset = 0; subset < subsets_; ++subset)
    values[subset] = all[subset * each + rank - 1];
  return values;
}

std::vector<double> BufrMessage::times() const {
  const std::vector<double> year = values("year");
  const std::vector<double> month = values("month");
  const std::vector<double> day = values("day");
  const std::vector<double> hour = values("hour");
  const std::vector<double> minute = values("minute");
  std::vector<double> time = values("second");
  for (size_t i = 0; i < subsets_; ++i) {
    time[i] = footprint_time(year[i], month[i], day[i], hour[i], minute[i], time[i]);
  }
  return time;
}

}  // namespace mwcdr
