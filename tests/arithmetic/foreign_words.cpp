// The words of other machines and of data files.
#include "support/testing.hpp"

#include <fstream>
#include <sstream>

TEST_CASE("every word of a fnuz format has the value that its fields give") {
    for (const auto& [name, fraction_bits, bias] :
         {std::tuple{"e5m2fnuz", 2, 16}, {"e4m3fnuz", 3, 8}, {"e4m3b11fnuz", 3, 11}}) {
        const int fractions = 1 << fraction_bits;
        for (int word = 0; word < 256; ++word) {
            const int code = word % 128 / fractions;
            const DynamicFloat x = Arithmetic(name).from_bits(fmt::format("{:X}", word));
            const mpq_class size = (word % fractions + (code > 0 ? fractions : 0)) *
                                   oracle::power(2, std::max(code, 1) - bias - fraction_bits);
            CHECK(exact(x) == (word == 128
                                   ? oracle::Exact{oracle::Class::nan}
                                   : oracle::Exact{oracle::Class::finite, word > 128, size}));
            CHECK(to_bits_string(x) == fmt::format("{:02X}", word));
        }
    }
    STATIC_REQUIRE(E4M3Fnuz::from_bits(0x7F) == 240 && E4M3Fnuz(1000).to_bits() == 0x80);
    CHECK_FALSE(to_bits_string(Arithmetic("e4m3fnuz,negative-zero=yes")("-0")));
}

TEST_CASE("the VAX formats give the words that SIMH gives") {
    std::ifstream file(SIMFLOAT_SOURCE "/tests/vectors/vax.txt");
    Tally tally;
    for (std::string line; std::getline(file, line);) {
        std::istringstream words(line);
        std::string name, operation, a, b, expected;  // NOLINT(readability-isolate-declaration)
        if (line.starts_with('#') || !(words >> name >> operation >> a >> b >> expected)) {
            continue;
        }
        const Arithmetic vax(name);
        const auto op = static_cast<Op>(std::string_view("+-*/").find(operation));
        std::string found = "trap";
        try {
            found =
                to_bits_string(by_twin(op, {vax.from_bits(a), vax.from_bits(b), vax(0)})).value();
        } catch (const Trap&) {  // `found` says so
        }
        tally.expect(found == expected, [&] { return line + ", but it is " + found; });
    }
    CHECK(tally.count() == 1600);
    STATIC_REQUIRE(VaxF(1).to_bits() == 0x40800000 && VaxG::from_bits(0x4010ULL << 48U) == 1);
    CHECK_FALSE(to_bits_string(Arithmetic("vax-f,subnormals=yes").denorm_min()));
}

TEST_CASE("an x87 word without its leading bit is invalid, as it is for the processor") {
    for (const char* word : {"7FFF0000000000000000", "3FFF4000000000000000", "7FFF4000000000000000",
                             "BFFF0000000000000000"}) {
        CHECK(observe([&] { return Arithmetic("x87").from_bits(word); }) ==
              oracle::Answer{{oracle::Class::nan}, Flags::invalid});
    }
    // With the exponent field 0, the processor accepts a leading bit.
    CHECK(Arithmetic("x87").from_bits("00008000000000000000") == Arithmetic("x87").min());
}

TEST_CASE("a shortened IBM word is the start of the long one") {
    CHECK(Arithmetic("ibm360-long,digits=4").from_bits("418000") == 8);
    for (int digits = 1; digits <= 14; ++digits) {
        const Arithmetic cut(fmt::format("ibm360-long,digits={}", digits));
        const std::string word =
            std::string("C13243F6A8885A30").substr(0, 2 + static_cast<unsigned>(digits));
        CHECK(to_bits_string(cut("-3.14159265358979323846")) == word);
        CHECK(cut.from_bits(word) == cut("-3.14159265358979323846"));
    }
}

TEST_CASE("a word decodes straight to another format, with one rounding") {
    STATIC_REQUIRE(Binary64::from_bits_of<Ibm360Short>(1) == 0x1p-280);
    CHECK(Arithmetic("binary64").from_bits("00000001", formats::ibm360_short) == 0x1p-280);
    CHECK(Arithmetic("decimal32").from_bits("3DCCCCCD", formats::binary32) == Decimal32("0.1"));
    CHECK(isinf(Binary32::from_bits_of<Ibm360Short>(0x61100001)));
    CHECK(isnan(Binary32::from_bits_of<VaxF>(0x80000000)));
}
