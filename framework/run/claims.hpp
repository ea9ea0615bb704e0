// The names that a file supersedes, as its dataset gave them in the attribute mwcdr_supersedes.
#pragma once

#include <map>
#include <mwcdr/dataset.hpp>

namespace mwcdr::host {

struct Claim {
  std::string file;      // the dataset's file name, and once it is written its path
  std::string patterns;  // one a line, as in the shell, from the folder of that file
};

// Gives each claim the path of each output of its name. One that was not written claims nothing.
std::vector<Claim> place_claims(const std::vector<Claim>& claims, const Names& outputs);

// Each path that a pattern matches, with the claimant's. The claimants themselves are among them.
std::map<std::string, std::string> claimed_files(const std::vector<Claim>& claims);

}  // namespace mwcdr::host
