// The step that makes monthly layer temperatures from model files.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/channel_attributes.hpp>
#include <mwcdr/model/archive.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/record.hpp>

#include "layer_operator.hpp"
#include "steps.hpp"

namespace mwcdr::forward {
namespace {

void add_degrees(Dataset& record, const char* name, const char* units, const char* axis,
                 const std::vector<double>& values) {
  record.set_dimension(name, values.size());
  std::copy(values.begin(), values.end(), record.add<double>(name, {name}, units).begin());
  record.set_text("standard_name", name, name);
  record.set_text("axis", axis, name);
}

class Forward : public Step {
 public:
  explicit Forward(Context context) : Step(context), archive_(context) { chosen_layers(context); }

  static StepInfo info() {
    return {.name = "forward",
            .summary = "Works out monthly layer temperatures from model or reanalysis files",
            .citation = "Rosenkranz 1998; Meissner and Wentz 2012",
            .scope = MWCDR_SCOPE_ALL,
            .accepts = "model",
            .yields = "record",
            .options = layer_options(model::archive_options())};
  }

  void push(Dataset pointer) override { archive_.add(pointer.text("path")); }

  void finish() override {
    archive_.complete();
    const LayerOperator layers(context());
    for (const auto& [month, sample] : archive_.months()) {
      const std::vector<double> means = monthly_means(layers, sample.moments);
      const size_t count = layers.layers().size();
      const size_t lost =
          std::count_if(means.begin(), means.end(), [](double x) { return std::isnan(x); }) / count;
      if (lost == archive_.grid().size()) {
        throw Error(format_month(month) + " has no column with both a surface and air above it");
      }
      if (lost > 0)
        context().warn("columns that lack a surface or the air above it are left missing");
      for (size_t layer = 0; layer < count; ++layer) {
        Dataset record = empty_record(layers.layers()[layer], month);
        record.add<int32_t>("time_steps", {"time"}, "1",
                            "time steps of the input in this mean")[0] =
            static_cast<int32_t>(sample.moments.size());
        const auto map = Record(record).values;
        for (size_t i = 0; i < map.size(); ++i)
          map[i] = static_cast<float>(means[i * count + layer]);
        context().emit(std::move(record));
      }
    }
  }

 private:
  // By point and layer.
  std::vector<double> monthly_means(const LayerOperator& layers,
                                    const std::vector<const model::Moment*>& times) const {
    const size_t count = layers.layers().size();
    const size_t width = archive_.grid().longitude.size();
    std::vector<double> means(archive_.grid().size() * count);
    for (const model::Moment* moment : times) {
      context().stop_if_cancelled();
      const model::ModelState state = archive_.read(*moment);
      parallel_for(archive_.grid().latitude.size(), context().workers(), [&](size_t row) {
        rtm::Column column;
        std::vector<float> seen(count);
        for (size_t point = row * width; point < (row + 1) * width; ++point) {
          state.fill(point, column);
          layers.evaluate(column, seen);
          for (size_t i = 0; i < count; ++i)
            means[point * count + i] += seen[i] / static_cast<double>(times.size());
        }
      });
    }
    return means;
  }

  Dataset empty_record(const ViewMix& layer, int month) const {
    Dataset record("record");
    record.set_file_name(fmt::format("{}_{}.nc", layer.name, format_month(month, "")));
    record.set_text("title", layer.name + " of a model or reanalysis, by mwcdr's forward operator");
    record.set_text("layer", layer.name);
    record.set_text("instrument", named_instrument(context(), context().text("instrument")).name);
    set_channel_attributes(record, layer.channels);
    record.set_text(names::kAngleReference, layer.views.size() == 1 && layer.views[0].incidence == 0
                                                ? names::kNadir
                                                : names::kNominal);
    if (!archive_.assumptions().empty()) record.set_text("note_forward", archive_.assumptions());
    add_month_coordinate(record, {month});
    add_degrees(record, "latitude", "degrees_north", "Y", archive_.grid().latitude);
    add_degrees(record, "longitude", "degrees_east", "X", archive_.grid().longitude);
    Record::add_to(record, "K", layer.name + " brightness temperature, clear sky");
    return record;
  }

  model::ModelArchive archive_;
};

}  // namespace

const mwcdr_step* forward_step() { return describe<Forward>(); }

}  // namespace mwcdr::forward
