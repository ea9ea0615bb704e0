// Finds a platform's element sets by its NORAD number, and warns of those that were left out.
#include "element_sets.hpp"

#include <fmt/core.h>

#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::navigation {

std::string describe_lost_sets(const orbit::ElementFile& file) {
  if (file.damaged + file.contradicted == 0) return {};
  return fmt::format("element sets left out: {} damaged, {} contradicted by those around them",
                     file.damaged, file.contradicted);
}

std::span<const orbit::Elements> elements_of(const Context& context, const std::string& path,
                                             const std::string& platform) {
  const orbit::ElementFile& file = context.table(path, [](const std::string& found) {
    orbit::ElementFile parsed =
        orbit::parse_elements(read_file_up_to(found, orbit::kMostElementBytes));
    if (parsed.satellites.empty()) throw BadInput("it holds no whole two-line element set");
    return parsed;
  });
  if (const std::string lost = describe_lost_sets(file); !lost.empty())
    context.warn(path + ": " + lost);
  const double number = parse_number(platform_fact(context, platform, "norad_id")).value_or(-1);
  const auto sets = file.satellites.find(static_cast<int>(number));
  return sets == file.satellites.end() ? std::span<const orbit::Elements>() : sets->second;
}

}  // namespace mwcdr::navigation
