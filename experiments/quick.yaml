# Every kind of model on small generated data, in well under a minute. The figures mean little.
title: A quick comparison
seeds: [0, 1]
defaults: {steps: 100, batch_size: 32}
data:
  - {generate: oscillator, train_size: 200, test_size: 200, samples: 21}
  - {generate: van-der-pol, train_size: 200, test_size: 200, samples: 21}
models:
  - poly:2,1
  - model: fourier:2,1
    grid: {learning_rate: [0.01, 0.1]}
  - bank:8
  - rnn:1,5
  - lstm:1,5
  - {model: "cfn:1,5", seeds: [0]}
  - {model: "ncde:4,8,1", seeds: [0]}
  - minirocket
