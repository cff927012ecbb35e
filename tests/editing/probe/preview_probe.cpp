// Answers previews natively. Standard input has a model's JSON and its options' JSON on a line each, then
// requests: "pattern NODE REFERENCE" or "walk ACTION ARGUMENT". Each gets a line of JSON.
#include <iostream>

#include "common/editing/preview_session.h"

int main() try {
  std::string model, options;
  std::getline(std::getline(std::cin, model), options);
  pathloom::PreviewSession session(model, options);
  std::string request, first;
  for (int second = 0; std::cin >> request >> first >> second;) {
    std::cout << (request == "pattern" ? session.pattern(std::stoi(first), second)
                                       : session.walk(first, second))
              << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
