// The libFuzzer entry. MWCDR_FUZZ names the parser to run; without it, their names are printed.
#include <cstdio>
#include <cstdlib>
#include <mwcdr/error.hpp>

#include "fuzz.hpp"

namespace {

mwcdr::fuzz::Parser chosen = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
  const char* name = std::getenv("MWCDR_FUZZ");
  if (name == nullptr) {
    for (const auto& parser : mwcdr::fuzz::parsers()) std::puts(parser.first.c_str());
    std::exit(EXIT_SUCCESS);
  }
  chosen = mwcdr::fuzz::parsers().at(name);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    chosen({data, size});
  } catch (const mwcdr::Error& error) {
    if (error.status() == MWCDR_FAILED) throw;  // Bad bytes may lose an input, but not stop a run.
  }
  return 0;
}
