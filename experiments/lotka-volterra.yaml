# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
title: Forced Lotka-Volterra system, from x
seeds: [0, 1, 2]
models:
  - poly:2,1
  - poly:2,3
  - fourier:2,1
  - fourier:3,1
  - bank
  - {model: "rnn:5,32", seeds: [0], time_limit: 180}
  - {model: "lstm:1,47", seeds: [0], time_limit: 180}
  - {model: "cfn:5,20", seeds: [0], time_limit: 180}
  - {model: "ncde:32,32,1", seeds: [0], time_limit: 180}
data:
  - generate: lotka-volterra
    published:
      poly:2,1: {train: 0.8835, test: 0.8860, parameters: 14}
      poly:2,3: {train: 0.8785, test: 0.8835, parameters: 28}
      fourier:2,1: {train: 0.9600, test: 0.9539, parameters: 26}
      fourier:3,1: {train: 0.9805, test: 0.9739, parameters: 92}
      rnn:5,32: {train: 0.8192, test: 0.8045, parameters: 9441}
      lstm:1,47: {train: 0.9614, test: 0.9595, parameters: 9260}
      cfn:5,20: {train: 0.9295, test: 0.9184, parameters: 9081}
      ncde:32,32,1: {train: 0.9838, test: 0.9789, parameters: 1221}
