// Indexes the weather model's files.
#include "model/archive.hpp"

#include <fmt/core.h>

#include <mutex>
#include <mwcdr/files.hpp>

namespace mwcdr::hydrology {
namespace {

// Files often leave them out; `range` then catches a wrong guess.
UnitConversion conversion_of(const MapField& field, Quantity quantity) {
  static const std::array<Names, kQuantities.size()> units = {
      {{"K"}, {"m/s"}, {"m/s"}, {"kg m-2", "mm"}}};
  if (field.units.empty()) return {};
  for (const std::string& unit : units[quantity]) {
    if (const auto conversion = find_conversion(field.units, unit)) return *conversion;
  }
  throw BadInput(fmt::format("{} has the unit \"{}\", which cannot be converted to {}", field.name,
                             field.units, units[quantity].front()));
}

class Indexer {
 public:
  Indexer(const Context& context, const Settings& settings) : context_(context) {
    for (const char* quantity : kQuantities) names_.emplace_back(settings[quantity], false);
    choose_variables(context.text("variable"), {kQuantities.begin(), kQuantities.end()}, names_);
  }

  void add(const ListedFile& file) try {
    if (!file.problem.empty()) throw BadInput(file.problem);
    const FileFields found =
        find_fields(PlainFile(context_, file.name).path(), [&](const MapField& field) {
          return std::ranges::any_of(names_,
                                     [&](const FieldName& name) { return name.may_be(field); });
        });
    std::vector<std::unique_ptr<const Source>> sources;
    for (const Quantity quantity : {kSkin, kEastWind, kNorthWind, kModelWater})
      add_sources(file, found.fields, quantity, sources);
    if (sources.empty() && !found.off_grid.empty()) throw BadInput(found.instead());
    if (archive_.first_contents.empty())
      archive_.first_contents = fmt::format("As for {}, {}", file.name, found.instead());
    std::ranges::move(sources, std::back_inserter(archive_.sources));
  } catch (const BadInput& error) {
    archive_.problems.emplace_back(file.name, error.what());
  }

  // A guess serves only where no file has anything better, so that the two never alternate.
  ModelArchive finish() {
    std::array<bool, kQuantities.size()> is_known{};
    for (const auto& source : archive_.sources)
      is_known[source->quantity] |= !source->match.is_guess;
    const auto merit = [](const Entry& entry) {
      return std::tuple(entry.source->match.is_general, entry.when().lead,
                        entry.source->match.rank);
    };
    for (const auto& source : archive_.sources) {
      if (source->match.is_guess && is_known[source->quantity]) continue;
      for (Entry entry{source.get(), 0}; entry.step < source->field.times.size(); ++entry.step) {
        if (!source->field.holds(entry.step, source->match.level)) continue;
        Entry& known =
            archive_.fields[source->quantity].try_emplace(entry.when().time, entry).first->second;
        if (merit(entry) < merit(known)) known = entry;
      }
    }
    return std::move(archive_);
  }

 private:
  using Source = ModelArchive::Source;
  using Entry = ModelArchive::Entry;

  // The best of a NetCDF file; of GRIB, each that is not a mean, as NCEP has of some fields too.
  void add_sources(const ListedFile& file, const std::vector<MapField>& fields, Quantity quantity,
                   std::vector<std::unique_ptr<const Source>>& sources) {
    std::multimap<std::pair<bool, size_t>, std::pair<const MapField*, FieldMatch>> matches;
    for (const MapField& field : fields) {
      const std::optional<FieldMatch> match = names_[quantity].match(field);
      if (match && (field.grib_edition == 0 || field.statistic == Statistic::kInstant))
        matches.emplace(std::pair(match->is_guess, match->rank), std::pair(&field, *match));
    }
    for (const auto& [merit, found] : matches) {
      MapField field = *found.first;
      field.require_sound();
      if (field.times.empty()) throw BadInput(field.name + " has no time coordinate");
      const UnitConversion unit = conversion_of(field, quantity);
      const auto latitude = shared(std::exchange(field.latitude, {}));
      const auto longitude = shared(std::exchange(field.longitude, {}));
      field.latitude_bounds = std::vector<double>();
      sources.push_back(std::make_unique<Source>(Source{file.name, file.version, quantity, field,
                                                        latitude, longitude, found.second, unit}));
      if (field.grib_edition == 0) return;
    }
  }

  ModelArchive::Degrees shared(const std::vector<double>& degrees) {
    ModelArchive::Degrees& known = axes_[degrees];
    if (!known) known = std::make_shared<const std::vector<double>>(degrees);
    return known;
  }

  Context context_;
  std::vector<FieldName> names_;
  std::map<std::vector<double>, ModelArchive::Degrees> axes_;
  ModelArchive archive_;
};

}  // namespace

std::shared_ptr<const ModelArchive> ModelArchive::open(const Context& context,
                                                       const Settings& names) {
  static std::mutex mutex;
  static std::string known;
  static std::shared_ptr<const ModelArchive> archive;
  std::vector<ListedFile> files = list_files(context, context.text("path"));
  // NCEP puts an index beside each file.
  std::erase_if(files, [](const ListedFile& file) { return file.name.ends_with(".idx"); });
  std::string state =
      fmt::format("{} {}\n", static_cast<const void*>(&names), context.text("variable"));
  for (const ListedFile& file : files) state += file.name + '\0' + file.version + '\n';
  const std::lock_guard lock(mutex);
  // A job starts outside any month. By then a file that could not be read may be free again.
  const auto problems_stand = [&] {
    Indexer trial(context, names);
    for (const auto& [name, cause] : archive->problems)
      trial.add(*std::ranges::find(files, name, &ListedFile::name));
    return trial.finish().problems == archive->problems;
  };
  if (!archive || state != known || (!context.month() && !problems_stand())) {
    Indexer indexer(context, names);
    for (const ListedFile& file : files) {
      context.stop_if_cancelled();
      indexer.add(file);
    }
    archive = std::make_shared<const ModelArchive>(indexer.finish());
    known = std::move(state);
  }
  return archive;
}

std::string ModelArchive::describe(double start, double end) const {
  std::string text;
  for (const std::map<double, Entry>& by_time : fields) {
    for (auto at = by_time.lower_bound(start); at != by_time.end() && at->first <= end; ++at) {
      const Source& source = *at->second.source;
      text += fmt::format("{} {} {} {}\n", kQuantities[source.quantity], at->first, source.version,
                          source.file);
    }
  }
  return text;
}

}  // namespace mwcdr::hydrology
