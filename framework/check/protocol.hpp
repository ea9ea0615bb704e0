// Between the library and its child, "mwcdr-check CHECK FOLDER PLUGIN [SAMPLE]...".
#pragma once

#include <array>
#include <utility>

namespace mwcdr::check {

// In FOLDER: what the child is doing now, and when it has ended its finding, which is empty for a
// pass.
inline constexpr const char* kActivityFile = "activity";
inline constexpr const char* kVerdictFile = "verdict";

// Name and rule, in the order of the report.
inline constexpr std::array<std::pair<const char*, const char*>, 9> kChecks = {{
    {"loads", "loads with immediate binding, and has this ABI and valid descriptors"},
    {"exports", "exports mwcdr_plugin_entry alone"},
    {"describes", "its entry is quick and repeatable, and each step and option has its help"},
    {"probes", "its probes read only the head, and claim no noise"},
    {"creates", "each step is created and destroyed, or refuses with a cause"},
    {"foreign-input", "its decoders refuse foreign bytes with a cause"},
    {"odd-datasets", "its steps survive empty, mistyped and all-missing datasets"},
    {"repeats", "its steps give the same result twice"},
    {"samples", "it handles each sample, alike twice, and survives cut and damaged copies"},
}};

}  // namespace mwcdr::check
