# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
title: Forced Van der Pol oscillator
seeds: [0, 1, 2]
models:
  - poly:2,1
  - poly:3,1
  - poly:4,1
  - poly:2,2
  - poly:2,3
  - fourier:2,1
  - fourier:2,2
  - bank
  - {model: "rnn:5,7", seeds: [0], time_limit: 480, steps: 8000, grid: {learning_rate: [0.003, 0.01]}}
  - {model: "lstm:1,5", seeds: [0], time_limit: 180}
  - {model: "cfn:7,5", seeds: [0], time_limit: 720, steps: 8000}
  - {model: "ncde:32,32,1", seeds: [0], time_limit: 480}
data:
  - generate: van-der-pol
    published:
      poly:2,1: {train: 0.9030, test: 0.854, parameters: 14}
      poly:3,1: {train: 0.9100, test: 0.8675, parameters: 23}
      poly:4,1: {train: 0.8790, test: 0.882, parameters: 34}
      poly:2,2: {train: 0.7458, test: 0.765, parameters: 20}
      poly:2,3: {train: 0.8237, test: 0.8215, parameters: 28}
      fourier:2,1: {train: 0.9045, test: 0.8975, parameters: 26}
      fourier:2,2: {train: 0.9830, test: 0.9860, parameters: 58}
      rnn:5,7: {train: 0.9729, test: 0.9600, parameters: 491}
      lstm:1,5: {train: 0.9603, test: 0.9495, parameters: 146}
      cfn:7,5: {train: 0.9345, test: 0.9350, parameters: 1177}
      ncde:32,32,1: {train: 0.9821, test: 0.9745, parameters: 1221}
