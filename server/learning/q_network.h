// The Q-network: two edge-to-edge layers, one edge-to-node layer and two dense ones.
#pragma once
