# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
title: Forced Lotka-Volterra system, from dx/dt
seeds: [0, 1, 2]
models:
  - poly:2,1
  - poly:3,3
  - fourier:2,1
  - fourier:3,1
  - fourier:2,2
  - bank
  - {model: "rnn:5,30", seeds: [0], time_limit: 180}
  - {model: "lstm:2,20", seeds: [0], time_limit: 180}
  - {model: "cfn:3,20", seeds: [0], time_limit: 180}
  - {model: "ncde:32,32,1", seeds: [0], time_limit: 480}
data:
  - generate: lotka-volterra-derivative
    published:
      poly:2,1: {train: 0.9109, test: 0.850, parameters: 14}
      poly:3,3: {train: 0.9538, test: 0.9435, parameters: 71}
      fourier:2,1: {train: 0.9737, test: 0.9660, parameters: 26}
      fourier:3,1: {train: 0.9536, test: 0.9505, parameters: 92}
      fourier:2,2: {train: 0.9717, test: 0.9670, parameters: 58}
      rnn:5,30: {train: 0.9256, test: 0.9225, parameters: 8311}
      lstm:2,20: {train: 0.9684, test: 0.9670, parameters: 5082}
      cfn:3,20: {train: 0.9409, test: 0.9275, parameters: 5001}
      ncde:32,32,1: {train: 0.9786, test: 0.9720, parameters: 1221}
