#include "model/archive.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <mutex>
#include <mwcdr/netcdf.hpp>

namespace mwcdr::hydrology {
namespace {

namespace fs = std::filesystem;

// Each file, with its size and time of change.
using FolderState = std::map<std::string, std::string>;

FolderState state_of(const std::string& path) {
  FolderState state;
  const auto add = [&](const fs::directory_entry& entry) {
    std::error_code unreadable;
    if (!entry.is_regular_file(unreadable)) return;
    state[entry.path()] =
        fmt::format("{} {}", entry.file_size(), entry.last_write_time().time_since_epoch().count());
  };
  if (!fs::is_directory(path)) {
    add(fs::directory_entry(path));
    return state;
  }
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
    // NCEP puts an index beside each file.
    if (!entry.path().filename().string().starts_with('.') && entry.path().extension() != ".idx")
      add(entry);
  }
  return state;
}

std::vector<FieldPlace> list_fields(const std::string& path, const Settings& names) {
  std::string head(4096, '\0');
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) throw BadInput(std::strerror(errno));
  head.resize(std::fread(head.data(), 1, head.size(), file.get()));
  if (has_netcdf_signature({reinterpret_cast<const uint8_t*>(head.data()), head.size()}))
    return list_netcdf_fields(path, names);
  if (head.find("GRIB") == std::string::npos) throw BadInput("is neither GRIB nor NetCDF");
  return list_grib_fields(path, names);
}

ModelArchive index_files(const FolderState& files, const Settings& names) {
  ModelArchive archive;
  for (const auto& [path, version] : files) {
    try {
      for (const FieldPlace& place : list_fields(path, names)) {
        const ModelArchive::Entry entry{path, version, place};
        const auto [known, added] = archive.fields[place.quantity].try_emplace(place.time, entry);
        if (!added && place.lead < known->second.place.lead) known->second = entry;
      }
    } catch (const BadInput& error) {
      archive.problems.emplace_back(path, error.what());
    }
  }
  return archive;
}

}  // namespace

std::shared_ptr<const ModelArchive> ModelArchive::open(const std::string& path,
                                                       const Settings& names) {
  static std::mutex mutex;
  static FolderState known;
  static std::shared_ptr<const ModelArchive> archive;
  FolderState state = state_of(path);
  const std::lock_guard lock(mutex);
  if (!archive || state != known) {
    archive = std::make_shared<const ModelArchive>(index_files(state, names));
    known = std::move(state);
  }
  return archive;
}

std::string ModelArchive::describe(double start, double end) const {
  std::string text;
  for (const std::map<double, Entry>& by_time : fields) {
    for (auto at = by_time.lower_bound(start); at != by_time.end() && at->first <= end; ++at) {
      const Entry& entry = at->second;
      text += fmt::format("{} {} {} {}\n", kQuantities[entry.place.quantity], at->first,
                          entry.version, entry.path);
    }
  }
  return text;
}

ModelField read_field(const ModelArchive::Entry& entry, const Settings& names) try {
  const FieldPlace& place = entry.place;
  ModelField field = place.variable.empty() ? read_grib_field(entry.path, place)
                                            : read_netcdf_field(entry.path, place);
  const std::vector<double> range = names[kQuantities[place.quantity]]["range"].numbers();
  for (const float value : field.values) {
    if (value < range.at(0) || value > range.at(1)) {
      throw BadInput(fmt::format("its {} has the value {}, outside {} to {}",
                                 kQuantities[place.quantity], value, range[0], range[1]));
    }
  }
  return field;
} catch (const BadInput& error) {
  throw BadInput(fmt::format("the model file {} is unusable: {}", entry.path, error.what()));
}

}  // namespace mwcdr::hydrology
