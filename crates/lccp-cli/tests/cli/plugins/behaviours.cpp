// The definition, with the behaviour that its option `does` names. With SORTER it is a suffix sorter.
#include <algorithm>
#include <mutex>
#include <numeric>
#include <stdexcept>

#include "lccp_plugin.h"

#ifdef SORTER
static void solve(lccp::Case &c) {
    std::vector<uint32_t> word = c.word.letters();
    if (word.front() == 0) lccp::skip();
    if (word.back() == 0) return c.skip();
    std::vector<size_t> order(word.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](size_t i, size_t j) {
        return std::lexicographical_compare(word.begin() + i, word.end(), word.begin() + j, word.end());
    });
    c.finish(order);
}
LCCP_SOLVER("suffix-array", solve, nullptr)
#else
struct Mine {
    static std::vector<uint32_t> prepare(const lccp::Word &word) {
        if (word.size() == 2) lccp::skip();
        return word.ranks();
    }

    Mine(const std::vector<uint32_t> &ranks, const lccp::Options &options)
        : does(options.text("does")), ranks(ranks), buffer(ranks.size()) {
        if (ranks.size() == 3) lccp::skip();
        try {
            throw std::runtime_error("this one is caught");
        } catch (const std::exception &) {
        }
    }

    size_t query(size_t i, size_t j) const {
        if (does == "skip") lccp::skip();
        std::unique_lock<std::mutex> guard(lock, std::defer_lock);
        if (does != "race") guard.lock();
        // Nothing reads the copy, so only a sanitizer can see a race on it.
        std::copy(ranks.begin() + i, ranks.end(), buffer.begin());
        if (does == "over-read") sink = ranks.data()[ranks.size()];
        if (does == "overflow") sink = INT_MAX - 1 + static_cast<int>(ranks.size());
        size_t k = 0;
        while (std::max(i, j) + k < ranks.size() &&
               (ranks[i + k] == ranks[j + k] || !ranks[i + k] || !ranks[j + k])) {
            k++;
        }
        return k;
    }

    std::string does;
    const std::vector<uint32_t> &ranks;
    mutable std::vector<uint32_t> buffer;
    mutable std::mutex lock;
    mutable volatile int sink = 0;
};
LCCP_PLUGIN(Mine)
#endif
