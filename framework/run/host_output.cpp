// The functions of mwcdr_output.
#include "run/instance.hpp"

namespace mwcdr::host {
namespace {

const char* output_file_ending(Instance* context) {
  return context != nullptr ? context->run.settings.file_ending.c_str() : "";
}

const char* output_file_name(Instance* context) {
  return context != nullptr ? context->call.file_name.c_str() : "";
}

}  // namespace

const mwcdr_output* output_table() {
  static const mwcdr_output table = {sizeof table, 0, output_file_ending, output_file_name};
  return &table;
}

}  // namespace mwcdr::host
