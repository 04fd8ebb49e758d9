// A Wi-Fi station moves at 30 km/h, and broadcasts a packet every millisecond. The program counts the runs of packets that its
// neighbour loses, and sets their rate beside what FastFade computes with no simulation of packets.
#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/core-module.h>
#include <ns3/mobility-helper.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/wifi-helper.h>
#include <ns3/wifi-mac-helper.h>
#include <ns3/yans-wifi-channel.h>
#include <ns3/yans-wifi-helper.h>

#include <cstdio>

#include "fastfade-loss-model.h"

using namespace ns3;

namespace {

constexpr double kSpeedKmh = 30, kPeriod = 0.001;

// The sensitivity is far above the noise, so a packet is lost exactly when it arrives more than 10 dB below the mean.
constexpr double kMeanDbm = -50, kSensitivityDbm = -60;

int64_t last_received = -1, long_runs = 0;

// Each packet is sent just after the start of its millisecond, so the time tells its number.
bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
  const int64_t number = Simulator::Now().GetMilliSeconds();
  long_runs += number - last_received - 1 >= 2;
  last_received = number;
  return true;
}

void Send(Ptr<NetDevice> device) {
  device->Send(Create<Packet>(32), device->GetBroadcast(), 0);
  Simulator::Schedule(MilliSeconds(1), &Send, device);
}

NetDeviceContainer InstallWifi(const NodeContainer& nodes) {
  const auto path_loss = CreateObjectWithAttributes<FixedRssLossModel>("Rss", DoubleValue(kMeanDbm));
  path_loss->SetNext(CreateObject<FastFadeLossModel>());
  const auto channel = CreateObject<YansWifiChannel>();
  channel->SetPropagationLossModel(path_loss);
  channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());

  YansWifiPhyHelper phy;
  phy.SetChannel(channel);
  phy.Set("RxSensitivity", DoubleValue(kSensitivityDbm));
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211a);
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
  return wifi.Install(phy, mac, nodes);
}

// The rate of the fades that last longer than one packet, on the model's default carrier.
fastfade_row ComputedRate() {
  const std::string speed = std::to_string(kSpeedKmh);
  const fastfade_setting flags[] = {{"speed-kmh", speed.c_str()}, {"carrier-ghz", "5.18"}};
  fastfade_problem problem = fastfade_new_problem();
  problem.settings = flags;
  problem.setting_count = 2;
  problem.sample_period = kPeriod;
  problem.threshold = kSensitivityDbm - kMeanDbm;
  problem.threshold_in_db = 1;
  fastfade_options options = fastfade_new_options();
  options.at = &kPeriod;
  options.at_count = 1;
  fastfade_row rows[4];
  fastfade_report report = fastfade_new_report();
  NS_ABORT_MSG_IF(fastfade_fades(&problem, &options, rows, 4, &report) != FASTFADE_OK, report.message);
  return rows[0];
}

}  // namespace

int main(int argc, char** argv) {
  double seconds = 100;
  CommandLine flags;
  flags.AddValue("seconds", "The time to simulate", seconds);
  flags.Parse(argc, argv);

  NodeContainer nodes(2);
  MobilityHelper mobility;
  mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
  mobility.Install(nodes);
  nodes.Get(0)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity(Vector(kSpeedKmh / 3.6, 0, 0));
  const NetDeviceContainer devices = InstallWifi(nodes);
  devices.Get(1)->SetReceiveCallback(MakeCallback(&Receive));
  Simulator::Schedule(MicroSeconds(100), &Send, devices.Get(0));
  Simulator::Stop(Seconds(seconds));
  Simulator::Run();
  Simulator::Destroy();

  const fastfade_row computed = ComputedRate();
  std::printf("ns-3 lost two or more packets in a row %ld times, or %.2f times a second.\n", long_runs, long_runs / seconds);
  std::printf("FastFade computes %.2f +- %.2f times a second.\n", computed.value, computed.error);
}
