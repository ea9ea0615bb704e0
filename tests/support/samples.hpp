// Sample files lie outside the project: in MWCDR_SAMPLES, or in ../shared beside the checkout.
// Tests run in the checkout's top folder.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

inline std::string sample_path(const std::string& name) {
  const char* folder = std::getenv("MWCDR_SAMPLES");
  return std::string(folder != nullptr ? folder : "../shared") + "/" + name;
}

#define SKIP_WITHOUT_SAMPLE(name) \
  if (access(sample_path(name).c_str(), R_OK) != 0) GTEST_SKIP() << "no sample " << (name)
