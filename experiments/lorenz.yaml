# Published figures: Yoon, Bhat and Osting. Each seed draws its own data.
title: Forced Lorenz system
seeds: [0, 1, 2]
models:
  - poly:2,1
  - poly:3,1
  - poly:4,1
  - poly:2,2
  - poly:3,2
  - fourier:2,1
  - fourier:3,1
  - fourier:2,2
  - bank
  - {model: "rnn:2,10", seeds: [0], time_limit: 180}
  - {model: "lstm:1,10", seeds: [0], time_limit: 180}
  - {model: "cfn:2,10", seeds: [0], time_limit: 180}
  - {model: "ncde:16,16,1", seeds: [0], time_limit: 180}
data:
  - generate: lorenz
    published:
      poly:2,1: {train: 0.8388, test: 0.8365, parameters: 14}
      poly:3,1: {train: 0.8252, test: 0.8160, parameters: 23}
      poly:4,1: {train: 0.8321, test: 0.8215, parameters: 34}
      poly:2,2: {train: 0.8522, test: 0.847, parameters: 20}
      poly:3,2: {train: 0.8546, test: 0.8535, parameters: 41}
      fourier:2,1: {train: 0.8861, test: 0.8945, parameters: 26}
      fourier:3,1: {train: 0.9051, test: 0.9050, parameters: 92}
      fourier:2,2: {train: 0.8517, test: 0.8439, parameters: 58}
      rnn:2,10: {train: 0.7937, test: 0.7799, parameters: 341}
      lstm:1,10: {train: 0.9306, test: 0.9359, parameters: 491}
      cfn:2,10: {train: 0.8080, test: 0.7965, parameters: 781}
      ncde:16,16,1: {train: 0.9434, test: 0.9369, parameters: 595}
