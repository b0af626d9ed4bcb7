// The beacon job in ns-3: the peer of bench/beacons.toml.
// Usage: beacons TRACKS [SECONDS], where TRACKS is an unpacked two-dimensional BonnMotion file.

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
long sent = 0, received = 0;

void Beacon(Ptr<NetDevice> device) {
  device->Send(Create<Packet>(100), device->GetBroadcast(), 0x88dc);
  sent++;
  if (Simulator::Now().GetSeconds() + 1 < duration) Simulator::Schedule(Seconds(1), &Beacon, device);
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
  if (argc == 3) duration = std::stod(argv[2]);
  NodeContainer nodes = ReadTracks(argc >= 2 ? argv[1] : "");
  if (nodes.GetN() == 0) {
    std::cerr << "usage: beacons TRACKS [SECONDS]\n";
    return 2;
  }

  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(150));
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  Wifi80211pHelper wifi = Wifi80211pHelper::Default();
  StringValue rate("OfdmRate6MbpsBW10MHz");
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                               "DataMode", rate, "ControlMode", rate, "NonUnicastMode", rate);
  NetDeviceContainer devices = wifi.Install(phy, NqosWaveMacHelper::Default(), nodes);

  auto offset = CreateObject<UniformRandomVariable>();
  for (uint32_t i = 0; i < devices.GetN(); i++) {
    devices.Get(i)->SetReceiveCallback(MakeCallback(&Receive));
    Simulator::ScheduleWithContext(i, Seconds(offset->GetValue()), &Beacon, devices.Get(i));
  }
  Simulator::Stop(Seconds(duration + 1));
  Simulator::Run();
  Simulator::Destroy();
  std::cout << "sent " << sent << ", received " << received << "\n";
}
