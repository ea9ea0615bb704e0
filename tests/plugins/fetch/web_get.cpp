// Prints the file at one address. It shows what the client does with no endpoint, which the tests
// never take from mwcdr itself; and it knows no archive's address.
#include <iostream>

#include "web/client.hpp"

int main(int count, char** words) try {
  using namespace mwcdr::fetch;
  if (count != 2) return 2;
  Client client({});
  std::cout << client.read(Address::parse(words[1]).value());
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
