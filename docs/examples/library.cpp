// c++ -std=c++17 library.cpp $(pkg-config --cflags --libs lccp) && ./a.out genome.fa.gz
//
// Prints, for each record, how far it agrees with the first from their starts.
#include <iostream>
#include <lccp.hpp>

int main(int argc, char **argv) try {
    const auto index = argc > 1 ? lccp::Index::open(argv[1]) : lccp::Index("ab??a???bcab?");
    for (size_t number = 0; number < index.record_count(); ++number) {
        const auto record = index.record(number);
        const size_t answer = record.start < record.end ? index.query(0, record.start) : 0;
        std::cout << record.name << '\t' << answer << '\n';
    }
} catch (const lccp::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
