// The beacon jobs in ns-3: the peers of bench/beacons.toml and bench/fading.toml.
// Usage: beacons disc|fading TRACKS SECONDS, where TRACKS is an unpacked two-dimensional BonnMotion file.

#include <ns3/core-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/wave-module.h>
#include <ns3/wifi-module.h>

#include <fstream>
#include <iostream>
#include <sstream>

using namespace ns3;

namespace {

double duration = 100;
double period = 1;
uint32_t size = 100;
long sent = 0, received = 0;

void Beacon(Ptr<NetDevice> device) {
  device->Send(Create<Packet>(size), device->GetBroadcast(), 0x88dc);
  sent++;
  if (Simulator::Now().GetSeconds() + period < duration) Simulator::Schedule(Seconds(period), &Beacon, device);
}

bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
  received++;
  return true;
}

NodeContainer ReadTracks(const char* path) {
  NodeContainer nodes;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    auto track = CreateObject<WaypointMobilityModel>();
    std::istringstream numbers(line);
    double t = 0, x, y;
    while (t <= duration + 1) {
      numbers >> t >> x >> y;
      if (!numbers) break;
      track->AddWaypoint({Seconds(t), {x, y, 0}});
    }
    auto node = CreateObject<Node>();
    node->AggregateObject(track);
    nodes.Add(node);
  }
  return nodes;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 4) duration = std::stod(argv[3]);
  NodeContainer nodes = ReadTracks(argc == 4 ? argv[2] : "");
  if (nodes.GetN() == 0) {
    std::cerr << "usage: beacons disc|fading TRACKS SECONDS\n";
    return 2;
  }

  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  if (std::string(argv[1]) == "fading") {
    size = 300;
    period = 0.1;
    channel.AddPropagationLoss("ns3::LogDistancePropagationLossModel",
                               "Exponent", DoubleValue(2.2), "ReferenceLoss", DoubleValue(47.8648));
    channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
  } else {
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(150));
  }
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  phy.Set("TxPowerStart", DoubleValue(20));
  phy.Set("TxPowerEnd", DoubleValue(20));
  Wifi80211pHelper wifi = Wifi80211pHelper::Default();
  StringValue rate("OfdmRate6MbpsBW10MHz");
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                               "DataMode", rate, "ControlMode", rate, "NonUnicastMode", rate);
  NetDeviceContainer devices = wifi.Install(phy, NqosWaveMacHelper::Default(), nodes);

  auto offset = CreateObject<UniformRandomVariable>();
  for (uint32_t i = 0; i < devices.GetN(); i++) {
    devices.Get(i)->SetReceiveCallback(MakeCallback(&Receive));
    Simulator::ScheduleWithContext(i, Seconds(period * offset->GetValue()), &Beacon, devices.Get(i));
  }
  Simulator::Stop(Seconds(duration + 1));
  Simulator::Run();
  Simulator::Destroy();
  std::cout << "sent " << sent << ", received " << received << "\n";
}
