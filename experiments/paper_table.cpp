// The paper's table, through the SimFloat template. Copy this file to start an experiment.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

template <class Float>
void print_table() {
    fmt::print("{}\nalpha  lower   k  upper  stationary  limit\n", to_string(Float::format));
    for (const char* text : {"2.05", "2.1", "2.2", "2.3", "2.4", "2.5", "3", "4", "5", "6", "7"}) {
        const Float alpha(text);
        Float u = alpha;
        int steps = 1;
        for (; alpha - 1 / u != u; ++steps) {
            u = alpha - 1 / u;
        }
        const Reference truth(alpha);
        fmt::print("{:>5} {:6} {:3} {:6} {:11}  {}\n", text, truth.k_lower(), truth.k_exact(),
                   truth.k_upper(), steps, to_radix_string(u));
    }
}

int main() {
    print_table<Ibm360Short>();
    print_table<Ibm360Long>();
}
