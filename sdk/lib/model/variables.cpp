// What the forward operator reads, and which fields of a file give it.
#include <fmt/core.h>

#include <mwcdr/model/variables.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::model {
namespace {

const Settings& built_in_names(const Context& context) {
  return context.table("forward/model_variables.toml", Settings::read);
}

std::string plain_unit(const std::string& unit) { return join(split(lower(unit), " ()*^_"), ""); }

}  // namespace

ModelVocabulary::ModelVocabulary(const Context& context) : file_(built_in_names(context)) {
  Names quantities;
  for (const QuantityFacts& facts : kQuantityFacts) {
    const auto quantity = static_cast<Quantity>(quantities.size());
    quantities.emplace_back(facts.name);
    // A user's copy of the file need not have this section.
    const bool optional = quantity == kPressure && file_.find(facts.name) == nullptr;
    names_.emplace_back(optional ? file_ : file_[facts.name], is_on_levels(quantity));
  }
  choose_variables(context.text("variable"), quantities, names_);
}

std::vector<ModelField> ModelVocabulary::best_fields(Quantity quantity,
                                                     const std::vector<MapField>& fields) const {
  using Merit = std::tuple<bool, size_t, int64_t>;
  std::multimap<Merit, ModelField> matches;
  for (const MapField& field : fields) {
    const std::optional<FieldMatch> match = names_[quantity].match(field);
    if (!match || match->is_guess) continue;
    const Merit merit(field.levels.kind == LevelKind::kNumbered, match->rank,
                      -std::ssize(field.levels.values));
    matches.emplace(merit, ModelField{quantity, field, match->level});
  }
  std::vector<ModelField> best;
  for (const auto& [merit, found] : matches) {
    const ModelField& first = matches.begin()->second;
    // GRIB parts a quantity where its grid or statistic changes.
    const bool is_part = found.field.grib_edition != 0 && found.field.name == first.field.name &&
                         found.field.levels.kind == first.field.levels.kind;
    if (best.empty() || is_part) {
      best.push_back(found);
    } else if (std::get<1>(merit) == std::get<1>(matches.begin()->first) &&
               found.field.grib_edition == 0) {
      throw BadInput(
          fmt::format("{0} and {1} could both be the {2}; choose with --variable {2}=NAME",
                      first.field.name, found.field.name, kQuantityFacts[quantity].name));
    }
  }
  return best;
}

std::vector<ModelField> ModelVocabulary::find(const std::string& path,
                                              std::string* contents) const {
  const FileFields file = find_fields(path, [&](const MapField& field) {
    return std::ranges::any_of(names_, [&](const FieldName& name) { return name.may_be(field); });
  });
  if (contents != nullptr) *contents = file.instead();
  std::vector<ModelField> found;
  for (int quantity = 0; quantity < kQuantities; ++quantity)
    std::ranges::move(best_fields(static_cast<Quantity>(quantity), file.fields),
                      std::back_inserter(found));
  if (found.empty()) {
    throw NotMyFormat(
        fmt::format("no field that the forward operator knows, and --variable names "
                    "none: {}",
                    file.instead()));
  }
  return found;
}

std::string ModelVocabulary::describe(Quantity quantity) const {
  return fmt::format("{}{} ({})", join(split(kQuantityFacts[quantity].name, "_"), " "),
                     quantity <= kHumidity ? " on pressure or model levels" : "",
                     names_[quantity].some_names());
}

UnitConversion ModelVocabulary::conversion(const ModelField& found) const {
  const QuantityFacts& facts = kQuantityFacts[found.quantity];
  const std::string& unit = found.field.units;
  if (is_logarithm(found.field)) return {0.01};
  if (const Settings* spellings = file_.find("units")) {
    for (const Settings& entry : spellings->items(facts.spellings)) {
      const std::vector<Settings>& parts = entry.items();
      if (parts.size() < 2) throw Error(entry.where() + ": a unit needs a name and a factor");
      if (plain_unit(parts[0].text()) == plain_unit(unit))
        return {parts[1].number(), parts.size() > 2 ? parts[2].number() : 0};
    }
  }
  if (unit.empty() && std::string_view(facts.units) == "1") return {};
  if (unit.empty()) throw BadInput(found.field.name + " has no units");
  // To UDUNITS a ratio by volume is a number like any other, but it is not a ratio by mass.
  const bool by_volume = unit.ends_with('v') || unit.find("mol") != std::string::npos;
  const std::optional<UnitConversion> conversion = find_conversion(unit, facts.units);
  if (conversion && !by_volume) return *conversion;
  throw BadInput(fmt::format("{} has the unit \"{}\", which cannot be converted to {}",
                             found.field.name, unit, facts.units));
}

}  // namespace mwcdr::model
