# A number for each series. The published RMSEs are from the result files of tsml-eval.
title: Regression
seeds: [0, 1, 2]
models: [bank, wide, ensemble, minirocket, {model: "lstm:1,16", seeds: [0], time_limit: 30}]
data:
  - {name: FloodModeling1, published: {InceptionTime: {rmse: 0.00669}, MultiRocket: {rmse: 0.00396}}}
  - {name: Covid3Month, published: {InceptionTime: {rmse: 0.05475}, MultiRocket: {rmse: 0.04797}}}
  - Tecator
