#include "fastfade-loss-model.h"

#include <ns3/abort.h>
#include <ns3/double.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>
#include <ns3/string.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(FastFadeLossModel);

TypeId FastFadeLossModel::GetTypeId() {
  static TypeId id =
      TypeId("ns3::FastFadeLossModel")
          .SetParent<PropagationLossModel>()
          .AddConstructor<FastFadeLossModel>()
          .AddAttribute("Channel", "FastFade's flags and their values, such as 'profile tdla30 bandwidth-mhz 20', with no speed.",
                        StringValue(""), MakeStringAccessor(&FastFadeLossModel::m_channel), MakeStringChecker())
          .AddAttribute("Frequency", "The carrier, in Hz.", DoubleValue(5.18e9),
                        MakeDoubleAccessor(&FastFadeLossModel::m_frequency), MakeDoubleChecker<double>(1))
          .AddAttribute("Resolution", "The time for which a level holds. A finer one costs no more.", TimeValue(MicroSeconds(10)),
                        MakeTimeAccessor(&FastFadeLossModel::m_resolution), MakeTimeChecker(NanoSeconds(1)));
  return id;
}

double FastFadeLossModel::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const {
  Link& link = LinkBetween(a, b);
  const int64_t sample = Simulator::Now().GetTimeStep() / m_resolution.GetTimeStep();
  if (sample >= link.next_sample) {
    // The present speed stands for all the time since the link's last packet.
    FollowSpeed(link, a, b);
    Check(fastfade_skip(link.stream, sample - link.next_sample, &m_report));
    Check(fastfade_read(link.stream, 1, &link.level, 1, &m_report));
    link.next_sample = sample + 1;
  }
  return txPowerDbm + 10 * std::log10(link.level);
}

int64_t FastFadeLossModel::DoAssignStreams(int64_t stream) {
  m_stream = stream;
  return 1;
}

void FastFadeLossModel::DoDispose() {
  for (const auto& [nodes, link] : m_links) Check(fastfade_close(link.stream, &m_report));
  if (m_parked) Check(fastfade_close(m_parked, &m_report));
  m_links.clear();
  m_parked = 0;
  PropagationLossModel::DoDispose();
}

FastFadeLossModel::Link& FastFadeLossModel::LinkBetween(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const {
  const auto [entry, is_new] = m_links.try_emplace(std::minmax(a, b));
  if (is_new) {
    if (!m_parked) OpenChannel();

    // The users are numbered in the order of their first packets, which is the same in every run of a simulation.
    Check(fastfade_open_user(m_parked, static_cast<int64_t>(m_links.size()), &entry->second.stream, &m_report));
  }
  return entry->second;
}

void FastFadeLossModel::OpenChannel() const {
  std::stringstream text;
  text.precision(17);
  text << m_channel << " speed-kmh 0 carrier-ghz " << m_frequency / 1e9;
  std::vector<std::string> words;
  for (std::string word; text >> word;) words.push_back(word);
  NS_ABORT_MSG_IF(words.size() % 2 != 0, "FastFade: each flag of the attribute Channel needs one value.");
  std::vector<fastfade_setting> flags;
  for (size_t at = 0; at < words.size(); at += 2) flags.push_back({words[at].c_str(), words[at + 1].c_str()});

  fastfade_problem problem = fastfade_new_problem();
  problem.sample_period = m_resolution.GetSeconds();
  problem.settings = flags.data();
  problem.setting_count = flags.size();

  // ns-3's seed, its run and this model's stream each take some of the bits of FastFade's seed.
  const fastfade_setting levels = {"output", "levels"};
  fastfade_options options = fastfade_new_options();
  options.seed = (uint64_t{RngSeedManager::GetSeed()} << 40) ^ (static_cast<uint64_t>(m_stream) << 24) ^ RngSeedManager::GetRun();
  options.settings = &levels;
  options.setting_count = 1;
  Check(fastfade_open_stream(&problem, &options, &m_parked, &m_report));
}

void FastFadeLossModel::FollowSpeed(const Link& link, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const {
  constexpr double kSpeedOfLight = 299792458;
  Check(fastfade_set_doppler(link.stream, a->GetRelativeSpeed(b) * m_frequency / kSpeedOfLight, &m_report));
}

void FastFadeLossModel::Check(fastfade_status status) const {
  NS_ABORT_MSG_IF(status != FASTFADE_OK, "FastFade: " << m_report.message);
}

}  // namespace ns3
