# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
# For the NAED rows, the published count is that of the non-zero entries of beta.
title: Forced oscillator with noise
seeds: [0, 1, 2]
models:
  - poly:2,1
  - {name: "sparse poly:2,1", model: "poly:2,1", sparsity: auto}
  - fourier:2,1
  - {name: "sparse fourier:2,1", model: "fourier:2,1", sparsity: auto}
  - fourier:2,2
  - {name: "sparse fourier:2,2", model: "fourier:2,2", sparsity: auto}
  - bank
  - {model: "rnn:2,10", seeds: [0], time_limit: 180, steps: 8000, grid: {learning_rate: [0.003, 0.01]}}
  - {model: "lstm:2,10", seeds: [0], time_limit: 180}
  - {model: "cfn:2,10", seeds: [0], time_limit: 180}
  - {model: "ncde:16,16,1", seeds: [0], time_limit: 480}
data:
  - generate: noisy-oscillator
    published:
      poly:2,1: {train: 0.7580, test: 0.7505, parameters: 6}
      sparse poly:2,1: {train: 0.7618, test: 0.7605, parameters: 3}
      fourier:2,1: {train: 0.9192, test: 0.9155, parameters: 18}
      sparse fourier:2,1: {train: 0.9311, test: 0.928, parameters: 6}
      fourier:2,2: {train: 0.9523, test: 0.9515, parameters: 50}
      sparse fourier:2,2: {train: 0.9670, test: 0.9645, parameters: 16}
      rnn:2,10: {train: 0.9557, test: 0.9530, parameters: 341}
      lstm:2,10: {train: 0.9615, test: 0.9595, parameters: 1342}
      cfn:2,10: {train: 0.9230, test: 0.9180, parameters: 781}
      ncde:16,16,1: {train: 0.9789, test: 0.9674, parameters: 595}
