// LCCP over sdsl-lite: a suffix array, LCP and RMQ, with a kangaroo jump for each block of holes.
//
//   g++ -O3 -DNDEBUG -march=native -o sdsl sdsl.cpp -lsdsl -ldivsufsort -ldivsufsort64
//   lccp check --external ./sdsl
//   lccp bench --quick --external ./sdsl --external './sdsl sparse'
//
// The RMQ is the succinct one, or with the argument `sparse` the sparse table. All arrays stay in
// memory at 32 bits per entry: sdsl's own LCP builders pack them and pass them through files.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <sdsl/construct_sa.hpp>
#include <sdsl/rmq_support.hpp>
#include <string>
#include <unordered_map>
#include <vector>

using Array = sdsl::int_vector<32>;

// Letters are numbered from 2, since the sorters want one 0 at the end.
constexpr uint32_t HOLE = 1;

Array suffix_array(const sdsl::int_vector<8>& text) {
    Array sa;
    sdsl::algorithm::calculate_sa(reinterpret_cast<const uint8_t*>(text.data()), text.size(), sa);
    return sa;
}

Array suffix_array(const Array& text) {
    sdsl::int_vector<> packed;
    sdsl::qsufsort::construct_sa(packed, text);
    Array sa(packed.size());
    std::copy(packed.begin(), packed.end(), sa.begin());
    return sa;
}

template <class Text, class Rmq>
struct Index {
    const Text& text;
    size_t n;
    Array rank, lcp;
    Rmq rmq;
    std::vector<uint32_t> block_ends;

    explicit Index(const Text& t) : text(t), n(t.size() - 1), rank(n + 1), lcp(suffix_array(t)) {
        // The Φ algorithm. `lcp` holds the suffix array until the last loop.
        Array phi(n + 1);
        for (size_t r = 1; r <= n; r++) phi[lcp[r]] = lcp[r - 1];
        for (size_t i = 0, k = 0; i < n; i++, k -= k > 0) {
            while (text[i + k] == text[phi[i] + k]) k++;
            phi[i] = k;
        }
        for (size_t r = 0; r <= n; r++) rank[lcp[r]] = r, lcp[r] = phi[lcp[r]];
        sdsl::util::clear(phi);
        Rmq(&lcp).swap(rmq);
        if constexpr (std::is_same_v<Rmq, sdsl::rmq_support_sparse_table<Array>>) rmq.set_vector(&lcp);
        for (size_t i = 0; i < n; i++)
            if (text[i] == HOLE && text[i + 1] != HOLE) block_ends.push_back(i + 1);
    }

    size_t holes_from(size_t i) const {
        if (text[i] != HOLE) return 0;
        return *std::upper_bound(block_ends.begin(), block_ends.end(), i) - i;
    }

    size_t lccp(size_t i, size_t j) const {
        size_t room = n - std::max(i, j), k = i == j ? room : 0;
        while (k < room) {
            if (text[i + k] == text[j + k]) {
                size_t a = rank[i + k], b = rank[j + k];
                k += lcp[rmq(std::min(a, b) + 1, std::max(a, b))];
            }
            size_t holes = std::max(holes_from(i + k), holes_from(j + k));
            if (holes == 0) break;
            k += holes;
        }
        return std::min(k, room);
    }

    size_t bytes() const {
        using sdsl::size_in_bytes;
        return size_in_bytes(rank) + size_in_bytes(lcp) + size_in_bytes(rmq) + 4 * block_ends.size();
    }
};

long long now_ns() {
    auto time = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration_cast<std::chrono::nanoseconds>(time).count();
}

template <class Text, class Rmq>
void answer(std::vector<uint32_t> symbols, size_t q) {
    Text text(symbols.size() + 1, 0);
    std::copy(symbols.begin(), symbols.end(), text.begin());
    symbols = std::vector<uint32_t>();
    std::vector<std::pair<size_t, size_t>> pairs(q);
    for (auto& [i, j] : pairs) std::cin >> i >> j;
    std::vector<size_t> answers(q, 1);

    long long start = now_ns();
    Index<Text, Rmq> index(text);
    long long built = now_ns();
    for (size_t k = 0; k < q; k++) answers[k] = index.lccp(pairs[k].first, pairs[k].second);
    long long asked = now_ns();

    for (size_t length : answers) std::cout << length << '\n';
    std::cout << "# build_ns=" << built - start << " query_ns=" << asked - built
              << " bytes=" << index.bytes() << '\n';
}

template <class Rmq>
void solve_case() {
    size_t n, q;
    std::cin >> n >> q;
    std::vector<uint32_t> symbols(n);
    std::unordered_map<long long, uint32_t> numbers{{-1, HOLE}};
    for (auto& symbol : symbols) {
        long long letter;
        std::cin >> letter;
        symbol = numbers.try_emplace(letter, numbers.size() + 1).first->second;
    }
    if (numbers.size() <= 255) answer<sdsl::int_vector<8>, Rmq>(std::move(symbols), q);
    else answer<Array, Rmq>(std::move(symbols), q);
}

int main(int argc, char** argv) {
    std::ios::sync_with_stdio(false);
    bool sparse = argc > 1 && std::string(argv[1]) == "sparse";
    size_t cases = 0;
    for (std::cin >> cases; cases > 0; cases--) {
        if (sparse) solve_case<sdsl::rmq_support_sparse_table<Array>>();
        else solve_case<sdsl::rmq_succinct_sct<>>();
    }
}
