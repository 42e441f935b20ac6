# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
title: Forced harmonic oscillator
seeds: [0, 1, 2]
models:
  - poly:2,1
  - poly:3,1
  - poly:4,1
  - poly:2,2
  - fourier:2,1
  - fourier:2,2
  - bank
  - {model: "rnn:1,5", seeds: [0], time_limit: 180, steps: 15000, grid: {learning_rate: [0.003, 0.01, 0.03]}}
  - {model: "lstm:1,5", seeds: [0], time_limit: 180}
  - {model: "cfn:7,5", seeds: [0], time_limit: 480}
  - {model: "ncde:32,32,1", seeds: [0], time_limit: 180}
data:
  - generate: oscillator
    published:
      poly:2,1: {train: 0.9994, test: 0.9905, parameters: 14}
      poly:3,1: {train: 0.9831, test: 0.9585, parameters: 23}
      poly:4,1: {train: 0.9800, test: 0.9040, parameters: 34}
      poly:2,2: {train: 0.9817, test: 0.9700, parameters: 20}
      fourier:2,1: {train: 0.9614, test: 0.9670, parameters: 26}
      fourier:2,2: {train: 0.9365, test: 0.9345, parameters: 58}
      rnn:1,5: {train: 0.9741, test: 0.9715, parameters: 41}
      lstm:1,5: {train: 0.9791, test: 0.9750, parameters: 146}
      cfn:7,5: {train: 0.9113, test: 0.9180, parameters: 891}
      ncde:32,32,1: {train: 0.9919, test: 0.9854, parameters: 1221}
