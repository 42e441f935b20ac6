# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
title: Stochastic gated diffusion
seeds: [0, 1, 2]
models:
  - poly:2,1
  - fourier:2,1
  - fourier:2,2
  - bank
  - {model: "rnn:3,10", seeds: [0], time_limit: 180}
  - {model: "lstm:1,5", seeds: [0], time_limit: 180}
  - {model: "cfn:2,3", seeds: [0], time_limit: 180}
  - {model: "ncde:32,32,1", seeds: [0], time_limit: 180}
data:
  - generate: gated-diffusion
    published:
      poly:2,1: {train: 0.9203, test: 0.9155, parameters: 14}
      fourier:2,1: {train: 0.9582, test: 0.9570, parameters: 26}
      fourier:2,2: {train: 0.9523, test: 0.9515, parameters: 58}
      rnn:3,10: {train: 0.9550, test: 0.9570, parameters: 146}
      lstm:1,5: {train: 0.9805, test: 0.9799, parameters: 146}
      cfn:2,3: {train: 0.9440, test: 0.9309, parameters: 88}
      ncde:32,32,1: {train: 0.9785, test: 0.9750, parameters: 1221}
