// Looks up an instrument's channels for the retrievals, and a satellite's coefficients and limits.
#include "sounder.hpp"

#include <mwcdr/instrument.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::hydrology {
namespace {

Sounder read_sounder(const std::string& path) {
  const Settings file = Settings::read(path);
  file.allow_only({"stage", "channels", "edge_views", "conversion", "file"});
  const std::string stage = upper(file["stage"].text());
  if (stage != "A" && stage != "B")
    throw BadInput(file["stage"].where() + ": stage must be A or B");
  const double edge_views = file.number_or("edge_views", 0);
  if (edge_views < 0 || edge_views > 1000) {
    throw BadInput(file["edge_views"].where() + ": edge_views must be from 0 to 1000");
  }
  Sounder sounder{stage == "A", {}, static_cast<size_t>(edge_views), {}, file["file"]};
  for (const std::string& name :
       split(sounder.is_stage_a ? "t23 t31 t50 t52 t53 t89" : "t89 t150 t182 t180 t176")) {
    sounder.channels[name] = file["channels"][name].integer();
  }
  if (const Settings* conversion = file.find("conversion")) {
    sounder.conversion = {read_matrix<2, 2>((*conversion)["t150"]),
                          read_matrix<2, 2>((*conversion)["t176"])};
  }
  return sounder;
}

}  // namespace

const Sounder* find_sounder(const Context& context, const std::string& instrument) {
  const std::string name = "hydrology/" + upper(instrument) + ".toml";
  return context.has_data(name) ? &context.table(name, read_sounder) : nullptr;
}

const Sounder* sounder_of_stage(const Context& context, const Dataset& swath, bool stage_a) {
  const Sounder* sounder = find_sounder(context, swath.text("instrument"));
  return sounder != nullptr && sounder->is_stage_a == stage_a ? sounder : nullptr;
}

void need_sounder_channels(const Context& context, const Part& part, bool stage_a) {
  const Sounder* sounder = find_sounder(context, part.instrument);
  if (sounder == nullptr || sounder->is_stage_a != stage_a) return;
  for (const auto& channel : sounder->channels) context.need_channel(channel.second);
}

std::string satellite_entry(const Context& context, const std::string& platform,
                            const char* column) {
  const Table& table = context.table("hydrology/satellites.csv", Table::read);
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::string& name = table.text(row, "platform");
    if (name == "*" || same_name(platform_name(context, name), platform))
      return table.text(row, column);
  }
  return {};
}

const Coefficients& find_coefficients(const Context& context) {
  return context.table("hydrology/coefficients.toml", Coefficients::read);
}

Limits find_limits(const Context& context) {
  Limits limits{};
  for (const std::string& name :
       {std::string("hydrology/limits.toml"), context.text(kLimitsOption.name)}) {
    if (!name.empty()) read_limits(context.find_data(name).path, limits);
  }
  return limits;
}

std::string plain_name(std::string text) {
  std::erase_if(text,
                [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; });
  return text.substr(std::min(text.find_first_not_of('-'), text.size()));
}

}  // namespace mwcdr::hydrology
