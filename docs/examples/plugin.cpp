// A plug-in with an option, a name and claimed bounds: a scan that crosses long blocks in one step.
//
//   lccp header > lccp_plugin.h
//   g++ -O2 -shared -fPIC -I. plugin.cpp -o skip.so
//   lccp check --plugin ./skip.so:shortest=2
#include <algorithm>
#include <vector>

#include "lccp_plugin.h"

class Skip {
  public:
    static void describe(lccp::About &about) {
        about.name = "skip";
        about.space = "O(n)";
        about.query_time = "O(answer)";
        about.max_length = UINT32_MAX;
    }

    Skip(const lccp::Word &word, const lccp::Options &options) : word_(word), step_(word.size()) {
        size_t shortest = options.number("shortest", 8, 1);
        for (size_t i = word.size(), holes = 0; i-- > 0;) {
            holes = word.is_hole(i) ? holes + 1 : 0;
            step_[i] = holes >= shortest ? holes : 1;
        }
    }

    size_t query(size_t i, size_t j) const {
        size_t room = word_.size() - std::max(i, j), k = 0;
        while (k < room) {
            uint32_t a = word_.rank(i + k), b = word_.rank(j + k);
            if (a != b && a != 0 && b != 0) break;
            k += a == 0 || b == 0 ? std::max(step_[i + k], step_[j + k]) : 1;
        }
        return std::min(k, room);
    }

  private:
    const lccp::Word &word_;
    std::vector<uint32_t> step_;
};

LCCP_PLUGIN(Skip)
