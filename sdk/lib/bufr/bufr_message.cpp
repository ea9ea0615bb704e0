#include <eccodes.h>
#include <fmt/core.h>

#include <mwcdr/bufr_message.hpp>
#include <mwcdr/footprints.hpp>

namespace mwcdr {
namespace {

void check_codes(int status, const std::string& what) {
  if (status != CODES_SUCCESS) {
    throw BadInput(
        fmt::format("ecCodes cannot read {}: {}", what, codes_get_error_message(status)));
  }
}

// The hooks are global and another plugin may have set its own, so this is done for each message.
// ecCodes goes on if the assertion hook returns, and so the hook has to unwind through it.
void silence_codes() {
  codes_set_codes_assertion_failed_proc(
      [](const char* message) { throw BadInput(fmt::format("ecCodes gave up: {}", message)); });
  codes_context_set_logging_proc(codes_context_get_default(),
                                 [](const codes_context*, int, const char*) {});
}

}  // namespace

BufrMessage::BufrMessage(const BufrFrame& frame)
    : subsets_(frame.subsets),
      compressed_(frame.compressed),
      handle_(nullptr, codes_handle_delete) {
  silence_codes();
  handle_.reset(
      codes_handle_new_from_message_copy(nullptr, frame.message.data(), frame.message.size()));
  if (!handle_) throw BadInput("ecCodes cannot open a message");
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
