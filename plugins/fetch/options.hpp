// The options that choose a source, its months, and the way to reach it.
#pragma once

#include <mwcdr/step.hpp>

#include "archive/listing.hpp"

namespace mwcdr::fetch {

std::vector<Option> source_options();

// Each throws UsageError.
std::vector<Collection> chosen_collections(const Context& context);
// As lines of "name=value".
std::string implied_parameters(const Context& context);
TimeSpan chosen_months(const Context& context);
NetworkSettings chosen_network(const Context& context);

}  // namespace mwcdr::fetch
