// Readies a dataset's attributes for a file.
#include <mwcdr/output.h>

#include <mwcdr/file_attributes.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {

Dataset prepare_file_attributes(Dataset& dataset) {
  if (dataset.text("Conventions").empty()) dataset.set_text("Conventions", "CF-1.8");
  dataset.set_text("mwcdr_version", MWCDR_VERSION);
  dataset.set_number("mwcdr_format_version", kFormatVersion);
  const Names steering = split(MWCDR_RUN_ATTRIBUTES);
  Dataset taken;
  for (const Array& attribute : dataset.attributes()) {
    const std::string name = attribute.name;
    if (std::count(steering.begin(), steering.end(), name) == 0) continue;
    taken.set_attribute(name, attribute.type, attribute.count, attribute.data);
    dataset.remove_attribute(name);
  }
  return taken;
}

std::string name_part(std::string_view text) {
  const std::string name = join(split(text, "/"), "-");
  return name.empty() || name.starts_with('.') ? "_" + name : name;
}

}  // namespace mwcdr
