// The tropical means by which the record's precision is judged. CDRP-ATBD-0804 Rev. 1, 4.2.2.
#pragma once

#include <map>
#include <string>

#include "science/products.hpp"

namespace mwcdr::hydrology {

class TropicalSeries {
 public:
  explicit TropicalSeries(std::string reference) : reference_(std::move(reference)) {}

  // `start` is that of the period, in seconds since 1970.
  void add(Product product, const std::string& platform, double start, double mean);
  // Each mean, and its difference from the reference satellite's in the same period.
  std::string as_csv() const;
  // The mean and standard deviation of each satellite's differences.
  std::string precision() const;

 private:
  double difference(Product product, double start, double mean) const;

  std::string reference_;
  std::map<std::pair<Product, std::string>, std::map<double, double>> means_;
};

}  // namespace mwcdr::hydrology
