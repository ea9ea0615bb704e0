// Looks terms up among the components of all plugins, and makes their instances.
#include "method/chosen_terms.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "fit/solving.hpp"

namespace mwcdr::merge {
namespace {

// Every parameters file has their variables, fitted or not. They are judged in this order.
constexpr const char* kPublishedTerms = "offsets target diurnal scene";

// The terms of one merge, each once.
class TermList {
 public:
  explicit TermList(const TermCatalog& catalog) : catalog_(catalog) {
    places(split(kPublishedTerms), "the terms of every merge");
    published = static_cast<int>(offers.size());
  }

  std::vector<int> places(const Names& names, const std::string& where,
                          mwcdr_status status = MWCDR_FAILED) {
    std::vector<int> found;
    for (const std::string& name : names) {
      const TermOffer* offer = &catalog_.find(name, where, status);
      found.push_back(static_cast<int>(std::ranges::find(offers, offer) - offers.begin()));
      if (found.back() == std::ssize(offers)) offers.push_back(offer);
    }
    return found;
  }
  std::vector<int> places(const Settings& steps) { return places(steps.texts(), steps.where()); }

  std::vector<const TermOffer*> offers;
  int published = 0;

 private:
  const TermCatalog& catalog_;
};

// Before the last fit of the offsets, which takes up the constant that the term's fit leaves.
void add_step(FitRules& rules, int term) {
  const auto is_offsets = [&](int step) { return rules.terms[step]->is_offsets(); };
  const auto last = std::find_if(rules.steps.rbegin(), rules.steps.rend(), is_offsets);
  rules.steps.insert(last == rules.steps.rend() ? rules.steps.end() : last.base() - 1, term);
}

void check_variables(const Terms& terms) {
  std::map<std::string, std::string> owners;
  for (const auto& term : terms) {
    const auto [owner, is_new] = owners.emplace(term->design().variable, term->name());
    if (is_new) continue;
    throw Error(fmt::format("the term {} cannot have the variable {}: that is the term {}'s",
                            term->name(), owner->first, owner->second));
  }
}

}  // namespace

TermCatalog::TermCatalog(const Context& context) {
  const auto* host =
      static_cast<const mwcdr_components*>(context.host()->extension(MWCDR_COMPONENTS, 1));
  if (host == nullptr) throw Error("this plugin was built for a newer mwcdr");
  const mwcdr_step* component = nullptr;
  const char* plugin = nullptr;
  for (int64_t i = 0; host->component_at(context.handle(), i, &component, &plugin) == MWCDR_OK;
       ++i) {
    if (component->extension(MWCDR_MERGE_TERM, 1) != nullptr)
      offers_.push_back({component, plugin});
  }
  load_failures_ = host->failures(context.handle());
}

std::string TermCatalog::keys() const {
  Names keys;
  for (const TermOffer& offer : offers_) {
    for (const mwcdr_option* option : offer.options()) keys.emplace_back(option->name);
  }
  return join(keys, " ");
}

const TermOffer& TermCatalog::find(const std::string& name, const std::string& where,
                                   mwcdr_status status) const try {
  Names known;
  for (const TermOffer& offer : offers_) known.emplace_back(offer.component->name);
  return offers_[choice(name, known, where, status)];
} catch (const Error& error) {
  throw Error(fmt::format("{}. Other terms come in plugins: see --plugin-path{}", error.what(),
                          load_failures_),
              status);
}

void choose_terms(const Context& context, const TermCatalog& catalog, const MethodKeys& keys,
                  const MethodKeys& error_keys, const std::string& layer, Rules& rules) {
  FitRules& fit = rules.fit;
  FitRules& error_model = rules.error_model;
  TermList list(catalog);
  if (const std::string typed = context.text("fit"); typed.empty()) {
    fit.steps = list.places(keys["steps"]);
  } else if (!same_name(typed, "none")) {
    fit.steps = list.places(split(typed, ", "), "fit", MWCDR_USAGE);
  }
  error_model.steps = list.places(error_keys["steps"]);
  fit.solving = keys.flag("together") ? &joint_solving() : &stepwise_solving();
  error_model.solving = error_keys.flag("together") ? &joint_solving() : &stepwise_solving();

  for (int term = 0; term < std::ssize(list.offers); ++term) {
    const auto instance = [&](const MethodKeys& own_keys, bool takes_options) {
      return std::make_shared<ModelTerm>(
          *list.offers[term], TermSetting{context, own_keys, takes_options, layer, rules.base});
    };
    // An error model that knows nothing of a term would take its effect for noise.
    const bool is_lent = term >= list.published && !error_model.lists(term);
    fit.terms.push_back(instance(keys, true));
    error_model.terms.push_back(instance(is_lent ? keys : error_keys, false));
    rules.screening_terms.push_back(instance(is_lent ? keys : error_keys, false));
    if (is_lent) add_step(error_model, term);
  }
  check_variables(fit.terms);
}

}  // namespace mwcdr::merge
