// The whole merge of one layer.
#pragma once

#include "drift.hpp"
#include "join.hpp"
#include "pentads.hpp"
#include "selection.hpp"
#include "uncertainty.hpp"

namespace mwcdr::merge {

struct Request {
  std::string layer;
  Rules rules;
  Rules error_model;
  MonthSpan base;
  bool keep_thin;
  EnsembleOptions ensemble;
};

struct Merged {
  Constellation all;  // without its maps
  std::vector<LeftOut> left_out;
  Support support;
  Parameters parameters;
  std::vector<Drift> drifts{};
  PentadSeries ocean_pentads{};
  std::vector<Series> families{};  // each on its own, if there are several
  std::vector<Join> joins{};       // for each family but the first
  Series record{{0, 0}, 0};
  MonthSpan base{};
  double trend = kMissing;  // of the global mean anomaly, K/decade
  Uncertainty uncertainty{parameters};
};

Merged merge_layer(std::vector<Flight> flights, Map land, const Request& request, Remarks& remarks);

}  // namespace mwcdr::merge
