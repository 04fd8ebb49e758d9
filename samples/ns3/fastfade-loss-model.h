// A propagation loss model for ns-3, whose fading comes from FastFade's C library. Chain it after a model of the path loss.
#ifndef FASTFADE_LOSS_MODEL_H
#define FASTFADE_LOSS_MODEL_H

#include <fastfade.h>
#include <ns3/mobility-model.h>
#include <ns3/nstime.h>
#include <ns3/propagation-loss-model.h>

#include <map>
#include <string>
#include <utility>

namespace ns3 {

// Each pair of nodes has a channel of its own, which is the same in both directions. It fades as fast as the two move relative
// to each other, and stands still while they do. A packet gets the level after the receiver, so a wideband channel works too.
class FastFadeLossModel : public PropagationLossModel {
 public:
  static TypeId GetTypeId();

 private:
  struct Link {
    fastfade_handle stream;
    int64_t next_sample;
    double level;
  };

  double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
  int64_t DoAssignStreams(int64_t stream) override;
  void DoDispose() override;

  Link& LinkBetween(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const;
  void OpenChannel() const;
  void FollowSpeed(const Link& link, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const;
  void Check(fastfade_status status) const;

  std::string m_channel;
  double m_frequency;
  Time m_resolution;
  int64_t m_stream = 0;

  // A parked stream that is never read. The links are further users of it, and share its tables.
  mutable fastfade_handle m_parked = 0;
  mutable std::map<std::pair<Ptr<MobilityModel>, Ptr<MobilityModel>>, Link> m_links;
  mutable fastfade_report m_report = fastfade_new_report();
};

}  // namespace ns3

#endif
