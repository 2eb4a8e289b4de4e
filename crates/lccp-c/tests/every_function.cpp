// Calls every function of lccp.h and lccp.hpp, rightly and wrongly, in an empty folder.
#include <cassert>
#include <cstring>
#include <fstream>
#include <lccp.hpp>
#include <thread>

static void fails(lccp_status got, lccp_status expected, const char *text) {
    assert(got == expected && std::strstr(lccp_last_error(), text));
}

template <class Work>
static void throws(lccp_status expected, Work work) {
    try {
        work();
    } catch (const lccp::Error &error) {
        assert(error.status() == expected && *error.what());
        return;
    }
    assert(false);
}

static void a_long_word_agrees_with_the_definition() {
    std::string word;
    for (unsigned at = 0; at < 20000; ++at) word += at % 997 < 3 ? '?' : "acgt"[at % 5000 * (at % 5000) / 7 % 4];
    lccp::Index(word, "?", {2, 0}).save("long.lccp");
    lccp::Index::verify("long.lccp");
    const auto index = lccp::Index::open("long.lccp", {2, 0});
    std::vector<size_t> i, j;
    for (size_t k = 0; k < 60000; ++k) i.push_back(k % 15000), j.push_back(k % 100 ? k * 7 % 20001 : k % 15000 + 5000);
    const auto answers = index.query(i, j);
    for (size_t k = 0; k < i.size(); ++k) {
        size_t a = i[k], b = j[k];
        while (a < word.size() && b < word.size() && (word[a] == word[b] || word[a] == '?' || word[b] == '?')) ++a, ++b;
        assert(answers[k] == a - i[k] && index.query(i[k], j[k]) == answers[k]);
    }
}

static void records_and_warnings() {
    std::ofstream("two.fa") << ">a\nACN-\n>b\nACGA\n";
    const auto index = lccp::Index::open("two.fa");
    assert(index.size() == 8 && index.record_count() == 2 && index.record(1).name == "b");
    assert(index.query(index.record("a").start, index.record("b").start) == 3);
    throws(LCCP_INVALID, [&] { index.record("c"); });
    throws(LCCP_INVALID, [&] { index.record(2); });
    lccp_text warning;
    assert(lccp_warning_count(index.get()) == 1 && !lccp_warning_at(index.get(), 0, &warning));
    assert(std::string_view(warning.data, warning.length).find("two.fa") == 0);
    fails(lccp_warning_at(index.get(), 1, &warning), LCCP_INVALID, "no warning 1");
}

static std::string_view first_warning(const lccp::Index &index) {
    lccp_text warning;
    assert(lccp_warning_at(index.get(), 0, &warning) == LCCP_OK);
    return {warning.data, warning.length};
}

static void options_of_reading() {
    const auto lacks = std::string_view::npos;
    assert(first_warning(lccp::Index::open("two.fa")).find("set the holes to \"N-\"") != lacks);
    assert(first_warning(lccp::Index("two.fa")).find("`lccp_open` in C") != lacks);
    assert(first_warning(lccp::Index("ACGTNN", "")).find("set the holes to \"N\"") != lacks);

    const auto one = lccp::Index::read("two.fa", {"fasta", "dna", "N-", "a", 1 << 20, 0});
    assert(one.size() == 4 && one.query(0, 2) == 2 && lccp_warning_count(one.get()) == 0);

    lccp_read_options options{};
    lccp_index *index;
    options.load = 1;
    one.save("one.lccp");
    const auto loaded = lccp::Index::read("one.lccp", options);
    std::ofstream("one.lccp").close();
    assert(loaded.query(0, 2) == 2);
    options.max_input = 2;
    fails(lccp_read("two.fa", &options, nullptr, &index), LCCP_MEMORY, "raise the maximum input");
    options.format = "fast";
    fails(lccp_read("two.fa", &options, nullptr, &index), LCCP_INVALID, "unknown format");
    options.format = "\xff";
    fails(lccp_read("two.fa", &options, nullptr, &index), LCCP_INVALID, "`format` is not UTF-8");
}

static void a_damaged_symbol_is_an_error() {
    lccp::Index("ACGTACGTACGT", "N").save("bad.lccp");
    std::fstream("bad.lccp", std::ios::in | std::ios::out | std::ios::binary).seekp(-7, std::ios::end).put(3);
    const auto index = lccp::Index::open("bad.lccp");
    size_t i = 0, j = 4, answer;
    fails(lccp_query(index.get(), i, j, &answer), LCCP_INVALID, "is damaged");
    fails(lccp_query_batch(index.get(), &i, &j, 1, &answer), LCCP_INVALID, "is damaged");
    fails(lccp_save(index.get(), "copy.lccp"), LCCP_INVALID, "is damaged");
}

static void failures() {
    const lccp::Index word(std::vector<int64_t>{7, -1, 4294967295});
    assert(word.query(0, 1) == 2 && lccp::Index("").query(0, 0) == 0);
    throws(LCCP_POSITION, [&] { word.query(0, 4); });
    throws(LCCP_INVALID, [&] { word.query(std::vector<size_t>{0}, std::vector<size_t>{}); });
    throws(LCCP_INVALID, [] { lccp::Index(std::vector<int64_t>{-2}); });
    throws(LCCP_IO, [] { lccp::Index::open("missing"); });
    throws(LCCP_IO, [&] { word.save("missing/word.lccp"); });
    throws(LCCP_INVALID, [&] { word.save("two.fa"); });
    throws(LCCP_INVALID, [] { lccp::Index::verify("two.fa"); });

    size_t positions[] = {0, SIZE_MAX}, answers[2];
    lccp_index *index = reinterpret_cast<lccp_index *>(answers);
    fails(lccp_from_bytes(nullptr, 1, nullptr, 0, nullptr, &index), LCCP_INVALID, "`bytes` is null");
    assert(!index && lccp_length(index) == 0 && lccp_record_count(index) == 0);
    lccp_free(index);
    fails(lccp_from_bytes("a", SIZE_MAX, nullptr, 0, nullptr, &index), LCCP_INVALID, "no array");
    fails(lccp_open(nullptr, nullptr, &index), LCCP_INVALID, "`path` is null");
    fails(lccp_open("two.fa", nullptr, nullptr), LCCP_INVALID, "`index` is null");
    fails(lccp_query(nullptr, 0, 0, answers), LCCP_INVALID, "`index` is null");
    fails(lccp_query(word.get(), 0, 0, nullptr), LCCP_INVALID, "`answer` is null");
    assert(lccp_query_batch(word.get(), nullptr, nullptr, 0, nullptr) == LCCP_OK);
    fails(lccp_query_batch(word.get(), positions, positions, 2, positions), LCCP_INVALID, "overlaps");
    fails(lccp_query_batch(word.get(), positions, positions, 2, answers), LCCP_POSITION, "past the end");
    std::thread([] { assert(!*lccp_last_error()); }).join();
}

int main() {
    assert(std::strchr(lccp_version(), '.'));
    a_long_word_agrees_with_the_definition();
    records_and_warnings();
    options_of_reading();
    a_damaged_symbol_is_an_error();
    failures();
}
