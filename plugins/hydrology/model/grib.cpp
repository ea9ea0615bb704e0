#include <cerrno>
#include <mwcdr/calendar.hpp>
#include <mwcdr/context.hpp>
#include <mwcdr/eccodes.hpp>

#include "model/fields.hpp"

namespace mwcdr::hydrology {
namespace {

// Walks the fields of a file. NCEP puts both winds in one message, of which ecCodes gives only the
// first unless it is told otherwise.
class GribFile {
 public:
  GribFile(const std::string& path, int64_t position) : file_(std::fopen(path.c_str(), "rbe")) {
    if (file_ == nullptr) throw BadInput(std::strerror(errno));
    fseeko(file_, position, SEEK_SET);
    silence_codes();
    codes_grib_multi_support_on(nullptr);
  }
  GribFile(const GribFile&) = delete;
  GribFile& operator=(const GribFile&) = delete;
  ~GribFile() {
    handle_.reset();
    codes_grib_multi_support_reset_file(codes_context_get_default(), file_);
    std::fclose(file_);
  }

  bool next() {
    const int64_t before = ftello(file_);
    int status = 0;
    handle_.reset(codes_handle_new_from_file(nullptr, file_, PRODUCT_GRIB, &status));
    check_codes(status, "a GRIB message");
    const bool new_message = ftello(file_) != before;
    field = new_message ? 0 : field + 1;
    if (new_message) position = before;
    return handle_ != nullptr;
  }

  // NaN if the field has no such key.
  double number(const char* key) const {
    double value = 0;
    return codes_get_double(handle_.get(), key, &value) == CODES_SUCCESS ? value : kMissing;
  }
  // The number of a key from a code table, which as a double may be something else.
  double code(const char* key) const {
    long value = 0;
    return codes_get_long(handle_.get(), key, &value) == CODES_SUCCESS ? static_cast<double>(value)
                                                                       : kMissing;
  }
  double time(const char* date_key, const char* clock_key) const {
    if (std::isnan(code(date_key) + code(clock_key))) throw BadInput("a GRIB field has no time");
    const auto date = static_cast<int>(code(date_key));
    const auto clock = static_cast<int>(code(clock_key));
    const int minutes = clock / 100 * 60 + clock % 100;
    return time_of(date / 10000, date / 100 % 100, date % 100, minutes * 60.0);
  }
  std::vector<double> values(size_t count) const {
    constexpr double kHole = 1e30;
    size_t size = 0;
    check_codes(codes_get_size(handle_.get(), "values", &size), "the values");
    if (size != count) throw BadInput("a GRIB field does not fill its grid");
    std::vector<double> values(size);
    codes_set_double(handle_.get(), "missingValue", kHole);
    check_codes(codes_get_double_array(handle_.get(), "values", values.data(), &size),
                "the values");
    std::replace(values.begin(), values.end(), kHole, static_cast<double>(kMissing));
    return values;
  }

  int64_t position = 0;
  int field = 0;

 private:
  HostLock lock_{"eccodes"};
  FILE* file_;
  std::unique_ptr<codes_handle, int (*)(codes_handle*)> handle_{nullptr, codes_handle_delete};
};

bool is_quantity(const GribFile& file, const Settings& names) {
  const bool second_edition = file.code("edition") == 2;
  // Means over time, such as NCEP has of some surface fields, would not do.
  if (second_edition ? file.code("productDefinitionTemplateNumber") > 1
                     : file.code("timeRangeIndicator") == 3)
    return false;
  const std::vector<double> codes =
      second_edition
          ? std::vector{file.code("discipline"), file.code("parameterCategory"),
                        file.code("parameterNumber"), file.code("typeOfFirstFixedSurface")}
          : std::vector{file.code("indicatorOfParameter"), file.code("indicatorOfTypeOfLevel")};
  return codes == names[second_edition ? "grib2" : "grib1"].numbers() &&
         (names.find("level") == nullptr || names["level"].number() == file.code("level"));
}

}  // namespace

std::vector<FieldPlace> list_grib_fields(const std::string& path, const Settings& names) {
  std::vector<FieldPlace> places;
  for (GribFile file(path, 0); file.next();) {
    for (size_t quantity = 0; quantity < kQuantities.size(); ++quantity) {
      if (!is_quantity(file, names[kQuantities[quantity]])) continue;
      const double time = file.time("validityDate", "validityTime");
      places.push_back({static_cast<Quantity>(quantity), time,
                        time - file.time("dataDate", "dataTime"), "", file.position, file.field});
    }
  }
  return places;
}

ModelField read_grib_field(const std::string& path, const FieldPlace& place) {
  GribFile file(path, place.position);
  for (int field = 0; field <= place.field; ++field) {
    if (!file.next()) throw BadInput("it has changed since the run began");
  }
  const double rows = file.code("Nj");
  const double columns = file.code("Ni");
  const bool regular = file.code(file.code("edition") == 2 ? "gridDefinitionTemplateNumber"
                                                           : "dataRepresentationType") == 0;
  if (!regular || !(rows > 1 && columns > 1 && rows * columns < 1e8) ||
      file.code("jPointsAreConsecutive") != 0 || file.code("iScansNegatively") != 0) {
    throw BadInput(
        "its fields must be on a regular latitude-longitude grid, in rows from the west");
  }
  const double north = file.number("latitudeOfFirstGridPointInDegrees");
  const double west = file.number("longitudeOfFirstGridPointInDegrees");
  const double width =
      std::fmod(file.number("longitudeOfLastGridPointInDegrees") - west + 719.999, 360) + 0.001;
  const std::vector<double> values = file.values(static_cast<size_t>(rows * columns));
  return {{north, (file.number("latitudeOfLastGridPointInDegrees") - north) / (rows - 1),
           static_cast<int>(rows)},
          {west, width / (columns - 1), static_cast<int>(columns)},
          {values.begin(), values.end()}};
}

}  // namespace mwcdr::hydrology
