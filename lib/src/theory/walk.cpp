#include "theory/stage.hpp"

#include <simfloat/arithmetic/errors.hpp>
#include <simfloat/arithmetic/heartbeat.hpp>

namespace simfloat::detail {

Route::Route(int threads) : threads_(threads) {
    if (threads < 0) {
        throw InputError("the number of threads cannot be negative");
    }
}

void require_shareable(Share share, bool can_combine) {
    if (share.rank < 0 || share.rank >= share.ranks) {
        throw InputError("a share needs 0 <= rank < ranks");
    }
    if (share.ranks > 1 && !can_combine) {
        throw InputError("a search on several processes needs both `greatest` and `merged`");
    }
}

// A stage ends by the clock, so progress and checkpoints come on time whatever a case costs. The
// processes then catch up with the one that got farthest, so that no gap is left.
void walk(const Route& route, std::uint64_t begin, Share share,
          const std::function<std::uint64_t(std::uint64_t)>& greatest, const RunPart& run_part,
          const std::function<bool()>& end_stage) {
    constexpr std::chrono::milliseconds stage_time{200};
    constexpr std::uint64_t growth = 4;  // of the parts, after a stage that ended early
    std::uint64_t suggested_part = 1;
    for (bool goes_on = true; goes_on && begin < route.size();) {
        const Stage stage(route, begin, share, suggested_part);
        std::uint64_t turns =
            stage.run(0, stage.turns(), run_part, Stage::Clock::now() + stage_time);
        if (share.ranks > 1) {
            turns = stage.run(turns, greatest(turns), run_part);
        }
        const std::uint64_t per_process =
            (stage.end_after(turns) - begin) / static_cast<unsigned>(share.ranks);
        suggested_part = std::max<std::uint64_t>(per_process * growth / Stage::most_turns, 1);
        begin = stage.end_after(turns);
        goes_on = end_stage();
        beat();
    }
}

}  // namespace simfloat::detail
