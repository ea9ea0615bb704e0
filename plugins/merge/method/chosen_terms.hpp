// The terms that the plugins offer, and those of them that a method and its error model fit.
#pragma once

#include "method/rules.hpp"

namespace mwcdr::merge {

class TermCatalog {
 public:
  explicit TermCatalog(const Context& context);

  // Of all terms, separated by blanks.
  std::string keys() const;
  // Throws Error with this status, starting with `where`.
  const TermOffer& find(const std::string& name, const std::string& where,
                        mwcdr_status status = MWCDR_FAILED) const;

 private:
  std::vector<TermOffer> offers_;
  std::string load_failures_;
};

// Sets rules.fit and rules.error_model, from the key `steps` or the option `fit`.
void choose_terms(const Context& context, const TermCatalog& catalog, const MethodKeys& keys,
                  const MethodKeys& error_keys, const std::string& layer, Rules& rules);

}  // namespace mwcdr::merge
