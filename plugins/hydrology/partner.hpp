// The variables that `collocate` adds to a stage B swath, each (scan, partner_fov).
#pragma once

#include "swath_fields.hpp"

namespace mwcdr::hydrology {

inline constexpr std::array kPartnerVariables = {
    "partner_t23",        "partner_t31",        "partner_t50",          "partner_t52",
    "partner_t53",        "partner_t89",        "partner_zenith_angle", "partner_surface_type",
    "partner_stored_TPW", "partner_stored_CLW", "partner_stored_SIce"};

// One footprint's values, in that order.
using PartnerValues = std::array<float, kPartnerVariables.size()>;

// For each footprint of a stage A swath that has its products.
inline std::vector<PartnerValues> partner_values(const Dataset& dataset, const Sounder& sounder) {
  const Swath swath(dataset);
  const std::array<ChannelField, 6> t = {{{swath, sounder, "t23"},
                                          {swath, sounder, "t31"},
                                          {swath, sounder, "t50"},
                                          {swath, sounder, "t52"},
                                          {swath, sounder, "t53"},
                                          {swath, sounder, "t89"}}};
  const std::array<ProductField, 3> stored = {{{dataset, kTpw}, {dataset, kClw}, {dataset, kSice}}};
  const auto surface = dataset.get<int8_t>("surface_type", kByFootprint);
  std::vector<PartnerValues> values(surface.size());
  for (size_t i = 0; i < values.size(); ++i) {
    float* next = values[i].data();
    for (const ChannelField& channel : t) *next++ = static_cast<float>(channel[i]);
    *next++ = swath.zenith_angle[i];
    *next++ = surface[i];
    for (const ProductField& product : stored) *next++ = product.get(i);
  }
  return values;
}

inline Partner to_partner(const PartnerValues& values) {
  const auto& [t23, t31, t50, t52, t53, t89, zenith, surface, tpw, clw, ice] = values;
  const auto whole = [](float value) {
    return std::abs(value) <= INT16_MAX ? static_cast<Stored>(value) : kNoInput;
  };
  const double mu = View(zenith).mu;
  return {static_cast<int8_t>(whole(surface)),
          mu,
          {t23, t31, t50},
          limb_corrected_53(t52, t53, mu),
          t89,
          whole(tpw),
          whole(clw),
          whole(ice)};
}

}  // namespace mwcdr::hydrology
