#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "plan/plan.hpp"

// The images that one pass fills for a later one, for both APIs.
namespace yuvgpu::picture {

/// Which picture some images were made from, and plan::WorkGroup's number for what was made. All zeros for nothing.
struct WorkContents {
  std::uint64_t picture = 0;
  int number = 0;
  bool operator==(const WorkContents&) const = default;
};

/// One group of a plan's work images. Each backend derives its own.
struct WorkState {
  plan::WorkImages made{};
  WorkContents contents{};
  std::uint64_t last_frame = 0;
};

/// Tells which images may be written again. The defaults are for passes that are all issued at once.
struct FrameCount {
  std::uint64_t now = 0;
  std::uint64_t first_unsubmitted = 1;  ///< A draw of this frame or a later one may not have been recorded yet.
};

/// Images that are too small are replaced by ones that are at least half as large again, so that a window which keeps
/// growing seldom needs new ones. Commands that are in flight must hold on to what they use.
template <class Images>
class WorkPool {
 public:
  /// Images that hold these contents already, or else free ones, or else those that make(plan::WorkImages) gives.
  template <class Make>
  std::shared_ptr<Images> take(const plan::WorkImages& needed, const WorkContents& wanted, const FrameCount& frames,
                               int max_texture_side, Make make) {
    const std::lock_guard lock(mutex_);
    const auto holds_wanted = [&](const auto& images) { return wanted.number != 0 && images->contents == wanted; };
    const auto could_serve = [&](const auto& images) {
      // The other field of the same picture may be drawn again.
      const bool is_still_valid = images->contents.number != 0 && images->contents.picture == wanted.picture;
      return images->last_frame < frames.first_unsubmitted && !is_still_valid && has_formats(*images, needed);
    };
    const auto serves = [&](const auto& images) { return could_serve(images) && is_large_enough(*images, needed); };

    auto found = std::ranges::find_if(pool_, holds_wanted);
    if (found == pool_.end()) found = std::ranges::find_if(pool_, serves);
    if (found == pool_.end()) {
      const auto outgrown = std::ranges::find_if(pool_, could_serve);
      const plan::WorkImages sizes = outgrown != pool_.end() ? grown(**outgrown, needed, max_texture_side) : needed;
      if (outgrown != pool_.end()) pool_.erase(outgrown);
      found = pool_.insert(pool_.end(), std::make_shared<Images>(make(sizes)));
      (*found)->made = sizes;
    }
    (*found)->last_frame = frames.now;
    return *found;
  }

 private:
  static bool has_formats(const WorkState& had, const plan::WorkImages& needed) {
    return std::ranges::equal(had.made, needed, {}, &plan::WorkImage::store, &plan::WorkImage::store);
  }

  static bool is_large_enough(const WorkState& had, const plan::WorkImages& needed) {
    return std::ranges::equal(had.made, needed, [](const plan::WorkImage& made, const plan::WorkImage& wanted) {
      return made.size.width >= wanted.size.width && made.size.height >= wanted.size.height;
    });
  }

  static plan::WorkImages grown(const WorkState& had, const plan::WorkImages& needed, int limit) {
    plan::WorkImages sizes;
    for (std::size_t i = 0; i < needed.size(); ++i) {
      const Size old = had.made[i].size;
      const Size wanted = needed[i].size;
      sizes.push_back(
          {needed[i].store, {grown_to(old.width, wanted.width, limit), grown_to(old.height, wanted.height, limit)}});
    }
    return sizes;
  }

  std::mutex mutex_;
  std::vector<std::shared_ptr<Images>> pool_;
};

/// One pool for each group of a plan, so that two groups are never the same images.
template <class Images>
using WorkPools = std::array<WorkPool<Images>, plan::max_work_groups>;

/// Where a plan's work images come from.
template <class Images>
struct WorkSources {
  WorkPools<Images>& passing;         ///< For images that no later plan reads.
  WorkPools<Images>* kept = nullptr;  ///< For those that may serve again while `picture` is shown, if any are kept.
  std::uint64_t picture = 0;
  FrameCount frames{};
};

/// The work images of one plan.
template <class Images>
class Work {
 public:
  Work() = default;

  /// Takes the images, and removes from the plan the passes whose results they hold already.
  template <class Make>
  Work(plan::Plan& plan, const WorkSources<Images>& from, int max_texture_side, Make make) {
    for (std::size_t index = 0; index < plan.work.size(); ++index) {
      const plan::WorkGroup& group = plan.work[index];
      if (group.images.empty()) continue;
      const bool is_kept = group.contents != 0 && from.kept != nullptr;
      if (is_kept) contents_[index] = {from.picture, group.contents};
      WorkPools<Images>& pools = is_kept ? *from.kept : from.passing;
      const FrameCount frames = group.is_scratch ? FrameCount{} : from.frames;
      groups_[index] = pools[index].take(group.images, contents_[index], frames, max_texture_side, make);
      if (is_kept && groups_[index]->contents == contents_[index])
        plan.leave_out_passes_that_fill(static_cast<int>(index));
    }
  }

  /// Notes what the images hold, once the plan's passes have been recorded.
  void note_filled() const {
    for (std::size_t index = 0; index < groups_.size(); ++index) {
      if (contents_[index].number != 0) groups_[index]->contents = contents_[index];
    }
  }

  [[nodiscard]] const Images& group_of(const plan::Resource& resource) const {
    return *groups_[to_size(resource.index)];
  }

  /// Those that the plan does not have are null.
  [[nodiscard]] const auto& groups() const { return groups_; }

 private:
  std::array<std::shared_ptr<Images>, plan::max_work_groups> groups_;
  std::array<WorkContents, plan::max_work_groups> contents_;
};

}  // namespace yuvgpu::picture
