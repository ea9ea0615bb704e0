// The values of a term's keys, checked against its options, in the form of merge_term.h.
#pragma once

#include <mwcdr/merge_term.h>

#include "method/method_keys.hpp"

namespace mwcdr::merge {

class TermKeyValue {
 public:
  // Throws Error with the file and line.
  TermKeyValue(const mwcdr_option& option, const MethodKeys& keys);
  TermKeyValue(const TermKeyValue&) = delete;
  TermKeyValue& operator=(const TermKeyValue&) = delete;

  const mwcdr_term_key* abi() const { return &abi_; }

 private:
  void add(const mwcdr_option& option, const std::string& name, const std::string& text);

  std::string where_;
  Names texts_, names_;
  std::vector<const char*> text_pointers_, name_pointers_;
  std::vector<double> numbers_;
  mwcdr_term_key abi_{};
};

}  // namespace mwcdr::merge
