#pragma once

#include "base/finding.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

namespace pelpipe::cli::pdf {

/// Findings in the order in which they were made, each once.
class finding_list {
public:
    void add(finding::kind what, const std::string& text) {
        if (texts_.insert(text).second) {
            all_.push_back({what, text});
        }
    }

    [[nodiscard]] const std::vector<finding>& all() const { return all_; }

    /// The first of this kind, or null.
    [[nodiscard]] const finding* first(finding::kind what) const {
        const auto found = std::find_if(all_.begin(), all_.end(),
                                        [&](const finding& one) { return one.what == what; });
        return found != all_.end() ? &*found : nullptr;
    }

private:
    std::vector<finding> all_;
    std::set<std::string> texts_;
};

} // namespace pelpipe::cli::pdf
