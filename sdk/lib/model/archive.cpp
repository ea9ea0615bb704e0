// Indexes model files, and checks that they belong together.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/files.hpp>
#include <mwcdr/model/archive.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::model {
namespace {

constexpr float kWidestGap = 300;      // hPa; the eight levels of CMIP have 250
constexpr double kSameHour = 31 * 60;  // s; MERRA-2 dates its hourly means on the half hour

// "2024-01, 2024-02 and 3 more"
std::string month_list(const std::vector<int>& months) {
  constexpr size_t kMostShown = 6;
  Names names;
  for (const int month : std::span(months).first(std::min(months.size(), kMostShown)))
    names.push_back(format_month(month));
  return join(names) + (months.size() > kMostShown
                            ? fmt::format(" and {} more", months.size() - kMostShown)
                            : "");
}

}  // namespace

ModelArchive::ModelArchive(Context context)
    : context_(context), vocabulary_(context), stated_month_(parse_month(context.text("month"))) {
  if (!stated_month_ && !context.text("month").empty())
    throw UsageError(fmt::format("month: \"{}\" is not like 2000-06", context.text("month")));
}

void ModelArchive::add(const std::string& file) try {
  std::string contents;
  for (ModelField& found : vocabulary_.find(PlainFile(context_, file).path(), &contents))
    add_source(file, std::move(found));
  if (first_contents_.empty()) first_contents_ = fmt::format("As for {}, {}", file, contents);
} catch (const Error& error) {
  if (error.status() == MWCDR_CANCELLED) throw;
  throw Error(file + ": " + error.what());
}

void ModelArchive::add_source(const std::string& file, ModelField found) {
  MapField& field = found.field;
  const Quantity quantity = found.quantity;
  if (quantity == kPressure && field.levels.kind != LevelKind::kNumbered) return;
  const bool needs_time = quantity == kTemperature || !field.time_problem.empty();
  if (field.problem.empty() && field.times.empty() && needs_time && quantity != kLandFraction) {
    if (!stated_month_) {
      throw BadInput(
          fmt::format("{}: {}; --month can give one", field.name,
                      field.time_problem.empty() ? "it has no time" : field.time_problem));
    }
    const double start = start_of_month(*stated_month_);
    field.times = {{start, 0, start, start_of_month(*stated_month_ + 1)}};
  }
  field.time_problem.clear();
  field.require_sound();
  if (!field.assumption.empty()) context_.note(field.assumption);
  if (!field.doubt.empty()) context_.warn(file + ": " + field.doubt);
  if (quantity == kTemperature && grid_.size() == 0) grid_ = {field.latitude, field.longitude};
  if (quantity == kTemperature && field.points() != grid_.size()) {
    throw BadInput(field.name + " is not on the same grid as " +
                   timelines_[kTemperature].moments().begin()->second.source().name());
  }
  const UnitConversion unit = vocabulary_.conversion(found);
  timelines_[quantity].add(sources_.emplace_back(file, std::move(found), unit));
}

void ModelArchive::complete() {
  require_fields();
  choose_months();
  check_sampling();
  if (!has(kSurfacePressure))
    defaults_[kSurfacePressure] = default_surface_pressure(context_, grid_);
  if (!has(kLandFraction)) defaults_[kLandFraction] = default_land_fraction(context_, grid_);
  settle_levels();
  for (const auto& [month, sample] : months_) {
    for (int quantity = kHumidity; quantity < kQuantities; ++quantity)
      check_partners(static_cast<Quantity>(quantity), month);
  }
  note_assumptions();
}

void ModelArchive::require_fields() const {
  const auto refuse = [&](Quantity quantity, const std::string& advice) {
    throw Error(fmt::format("no input has the {}; {}name it with --variable {}=NAME. {}",
                            vocabulary_.describe(quantity), advice, kQuantityFacts[quantity].name,
                            first_contents_));
  };
  if (!has(kTemperature)) refuse(kTemperature, "add it, or ");
  for (const ModelSource& source : sources_) {
    const Levels& levels = source.field().levels;
    if (levels.size() == 1) continue;
    if (levels.kind == LevelKind::kHybrid && !has(kSurfacePressure))
      refuse(kSurfacePressure,
             "the hybrid levels of " + source.name() + " need it, so add it, or ");
    if (levels.kind == LevelKind::kNumbered && !has(kPressure)) {
      refuse(kPressure, fmt::format("{} is on {}, so interpolate it, as with cdo ml2pl, or add "
                                    "their pressure and ",
                                    source.name(), levels.text()));
    }
  }
  if (context_.flag("assume-surface")) return;
  constexpr const char* kAdvice = "add it, have it estimated with --assume-surface, or ";
  if (!has(kSurfacePressure)) refuse(kSurfacePressure, kAdvice);
  if (!has(kSkinTemperature) && !has(kSurfaceAirTemperature)) refuse(kSkinTemperature, kAdvice);
}

void ModelArchive::object(const std::string& fault) const {
  if (!context_.flag("keep-thin")) throw Error(fault + ". Leave one out, or pass --keep-thin");
  context_.warn(fault);
}

void ModelArchive::check_unmixed(int month, const MonthSample& sample) const {
  if (sample.mixture.empty()) return;
  object(
      fmt::format("{} seems to have a monthly mean and a single time, which cannot be averaged: {}",
                  format_month(month), sample.mixture));
}

void ModelArchive::choose_months() {
  const Timeline& timeline = timelines_[kTemperature];
  for (const auto& [time, moment] : timeline.moments()) {
    if (!months_.contains(month_of(time)))
      months_[month_of(time)] = timeline.sample(month_of(time));
  }
  // Those who give nothing but a few times want them.
  const bool keep_thin = context_.flag("keep-thin") ||
                         std::ranges::all_of(months_, [](auto& of) { return of.second.is_thin(); });
  std::map<std::string, std::vector<int>> remarks;
  std::erase_if(months_, [&](const auto& entry) {
    const auto& [month, sample] = entry;
    check_unmixed(month, sample);
    const bool left_out = sample.is_thin() && !keep_thin;
    if (left_out) {
      remarks["left out, for too few times (--keep-thin keeps them)"].push_back(month);
    } else if (!sample.is_whole()) {
      remarks["not a monthly mean, with only " + sample.text()].push_back(month);
    } else if (sample.is_uneven) {
      remarks["the times are unevenly spaced, and count equally"].push_back(month);
    }
    return left_out;
  });
  for (const auto& [remark, months] : remarks) context_.warn(month_list(months) + ": " + remark);
}

void ModelArchive::check_sampling() const {
  const auto& [first_month, first_sample] = *months_.begin();
  const Moment& first = *first_sample.moments.front();
  std::map<std::set<double>, int> month_with_hours;
  bool may_be_years =
      months_.size() > 1 && (first_month + 1) % 6 < 2;  // of December to January, or June to July
  for (const auto& [month, sample] : months_) {
    const TimeStep& step = sample.moments.front()->step;
    may_be_years &= (month - first_month) % 12 == 0 && sample.kind == MonthSample::Kind::kMean &&
                    std::isnan(step.start);
    if (sample.moments.size() == 1 || !sample.is_whole() || step.length() > kSecondsPerDay / 2)
      continue;
    std::set<double> hours;
    for (const Moment* moment : sample.moments) hours.insert(moment->step.time_of_day);
    month_with_hours.try_emplace(hours, month);
  }
  if (may_be_years) {
    context_.warn(first.source().name() +
                  " has one time a year and no time bounds, and is taken for means of those "
                  "months, not of the years");
  }
  if (month_with_hours.size() > 1) {
    context_.warn(fmt::format(
        "{} and {} have different times of day, so the daily cycle makes a false step between them",
        format_month(month_with_hours.begin()->second),
        format_month(month_with_hours.rbegin()->second)));
  }
}

void ModelArchive::check_partners(Quantity quantity, int month) const {
  const Timeline& timeline = timelines_[quantity];
  if (timeline.moments().empty() || quantity == kLandFraction) return;
  const MonthSample& air = months_.at(month);
  const MonthSample other = timeline.sample(month);
  if (other.moments.empty()) {
    if (!timeline.timeless().parts.empty()) return;
    throw Error(fmt::format("no input has the {} for {}", vocabulary_.describe(quantity),
                            format_month(month)));
  }
  check_unmixed(month, other);
  const Moment& first = *air.moments.front();
  const std::string name = other.moments.front()->source().name();
  const auto time = [](const Moment* moment) { return moment->step.time; };
  const bool stated_mean =
      first.source().field().statistic == Statistic::kMean || first.step.length() > 0;
  if (std::ranges::equal(air.moments, other.moments, {}, time, time) && !stated_mean) return;
  if (other.is_thin() && !air.is_thin()) {
    object(fmt::format("{} stands for all of {}, but {} has only {}", first.source().name(),
                       format_month(month), name, other.text()));
  } else if (other.share < 0.9 * air.share) {
    context_.warn(fmt::format("{}: {} has only {}", format_month(month), name, other.text()));
  } else if (quantity == kSkinTemperature && other.kind != MonthSample::Kind::kMean &&
             other.moments.size() * 2 < air.moments.size() && !without_daily_cycle(month).empty()) {
    context_.warn(name + " has fewer times of day than the air temperature; the nearest is taken");
  }
}

std::string ModelArchive::without_daily_cycle(int month) const {
  for (const Quantity quantity : {kSkinTemperature, kSurfaceAirTemperature}) {
    if (!has(quantity)) continue;
    const MonthSample other = timelines_[quantity].sample(month);
    if (other.moments.empty()) return timelines_[quantity].timeless().source().name();
    for (const Moment* moment : months_.at(month).moments) {
      const Moment& partner = *partners(*moment, months_.at(month), other).front();
      const bool within = partner.step.time >= moment->step.start &&
                          moment->step.length() < kSecondsPerDay / 4 &&
                          partner.step.time < moment->step.end;
      if (time_of_day_apart(*moment, partner) > kSameHour && !within)
        return partner.source().name();
    }
  }
  return {};
}

void ModelArchive::note_assumptions() {
  const bool has_surface_temperature = has(kSkinTemperature) || has(kSurfaceAirTemperature);
  const float top = levels_.empty() ? 0 : *levels_.begin();
  const std::pair<bool, std::string> gaps[] = {
      {!has(kHumidity), "no humidity: assumed 70 % at the surface, with a scale height of 1.5 km"},
      {!has(kSurfacePressure), "no surface pressure: assumed from the built-in terrain"},
      {!has_surface_temperature,
       "no surface temperature: assumed from the lowest level at 6.5 K/km"},
      {has_surface_temperature && !has(kSkinTemperature),
       "no skin temperature: assumed that at 2 m"},
      {!has(kLandFraction), "no land fraction: assumed the built-in mask"},
      {!has(kSeaIceFraction), "no sea ice: assumed open water"},
      {!has(kWindSpeed), "no wind speed: assumed 7 m/s"},
      {top > 10.5, fmt::format("no level above {:g} hPa: assumed a constant temperature, which "
                               "spoils the upper layers",
                               top)}};
  for (const auto& [applies, text] : gaps) {
    if (!applies) continue;
    assumptions_.push_back(text);
    context_.note(text);
  }
  float below = 1000;
  for (auto level = levels_.rbegin(); level != levels_.rend(); below = *level++) {
    if (below - *level <= kWidestGap) continue;
    context_.warn(
        assumptions_.emplace_back(fmt::format("no level between {:g} and {:g} hPa: assumed a "
                                              "straight line, which spoils the lower layers",
                                              below, *level)));
  }
}

std::string ModelArchive::assumptions() const { return join(assumptions_, "; "); }

std::vector<Option> archive_options(std::vector<Option> own) {
  own.insert(
      own.end(),
      {{"assume-surface", MWCDR_OPTION_FLAG, "false",
        "where the files have no surface pressure or temperature, estimate them"},
       kVariableOption,
       {"month", MWCDR_OPTION_TEXT, "", "the month of fields that state none, such as 2000-06"},
       {"keep-thin", MWCDR_OPTION_FLAG, "false",
        "keep months with few times, and use single times together with monthly means"}});
  return own;
}

}  // namespace mwcdr::model
