// If one process fails, the others must not wait for it for ever. So each message holds a value or
// an error, and a process sends one more message before it ends. The others then receive its error
// in their next exchange, whichever that is.
#include "command/search/processes.hpp"

#include "command/cli/command.hpp"
#include "command/cluster/cluster.hpp"

namespace simfloat::app {
namespace {

/// Every process has heard of this error, so no exchange may follow.
class SharedError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

std::vector<Json> exchange_json(const Json& message) {
    std::vector<Json> values;
    for (const std::string& text : exchange(to_json_text(message, -1))) {
        Json received = Json::parse(text);
        if (received.contains("error")) {
            throw SharedError(received["error"].get<std::string>());
        }
        values.push_back(std::move(received["value"]));
    }
    return values;
}

}  // namespace

bool is_first_process() {
    return cluster_share().rank == 0;
}

std::vector<Json> gather(const Json& value) {
    return cluster_share().ranks == 1 ? std::vector<Json>(1, value)
                                      : exchange_json({{"value", value}});
}

int run_on_all_processes(const std::function<int()>& command) {
    if (cluster_share().ranks == 1) {
        return command();
    }
    try {
        int status = exit_success;
        Json farewell{{"value", nullptr}};
        try {
            status = command();
        } catch (const SharedError&) {
            throw;
        } catch (const Interrupted&) {  // all processes agreed to stop
            if (is_first_process()) {
                throw;
            }
            return exit_success;
        } catch (const std::exception& error) {
            farewell = {{"error", describe_error(error)}};
        }
        exchange_json(farewell);
        return status;
    } catch (const SharedError&) {
        if (is_first_process()) {
            throw;
        }
        return exit_success;
    }
}

}  // namespace simfloat::app
