# Published figures, sizes and thresholds: Yoon, Bhat and Osting.
title: The paper's five UCR sets
seeds: [0, 1, 2]
models:
  - bank
data:
  - name: TwoPatterns
    models:
      - {name: NAED, model: "fourier:2,1"}
      - {name: RNN, model: "rnn:5,24", seeds: [0], time_limit: 480}
      - {name: LSTM, model: "lstm:1,35", seeds: [0], time_limit: 180}
      - {name: CFN, model: "cfn:3,20", seeds: [0], time_limit: 180}
      - {name: NCDE, model: "ncde:64,128,1", seeds: [0], time_limit: 180}
    published:
      NAED: {train: 0.9815, test: 0.9760, parameters: 32}
      RNN: {train: 0.7473, test: 0.7630, parameters: 5428}
      LSTM: {train: 1.0, test: 1.0, parameters: 5324}
      CFN: {train: 1.0, test: 0.99, parameters: 5064}
      NCDE: {train: 0.8330, test: 0.8420, parameters: 17030}
  - name: Plane
    models:
      - {name: NAED, model: "fourier:2,1"}
      - {name: RNN, model: "rnn:5,10", seeds: [0], time_limit: 180}
      - {name: LSTM, model: "lstm:5,10", seeds: [0], time_limit: 180}
      - {name: CFN, model: "cfn:5,20", seeds: [0], time_limit: 180}
      - {name: NCDE, model: "ncde:32,64,1", seeds: [0], time_limit: 180}
    published:
      NAED: {train: 0.7523, test: 0.7714, parameters: 41}
      RNN: {train: 0.7429, test: 0.7048, parameters: 3867}
      LSTM: {train: 0.4952, test: 0.4762, parameters: 3917}
      CFN: {train: 0.5524, test: 0.4, parameters: 9205}
      NCDE: {train: 0.8095, test: 0.8571, parameters: 8905}
  - name: SmallKitchenAppliances
    models:
      - {name: NAED, model: "fourier:2,1", sparsity: 0.03}
      - {name: RNN, model: "rnn:5,10", seeds: [0], time_limit: 180}
      - {name: LSTM, model: "lstm:5,10", seeds: [0], time_limit: 480}
      - {name: CFN, model: "cfn:2,5", seeds: [0], time_limit: 180}
      - {name: NCDE, model: "ncde:64,64,1", seeds: [0], time_limit: 180}
    published:
      NAED: {train: 0.6053, test: 0.6133, parameters: 29}
      RNN: {train: 0.6027, test: 0.5973, parameters: 993}
      LSTM: {train: 0.5813, test: 0.6027, parameters: 3873}
      CFN: {train: 0.5467, test: 0.5760, parameters: 228}
      NCDE: {train: 0.5040, test: 0.5306, parameters: 8645}
  - name: Computers
    models:
      - {name: NAED, model: "fourier:2,2", sparsity: 0.05}
      - {name: RNN, model: "rnn:1,5", seeds: [0], time_limit: 180}
      - {name: LSTM, model: "lstm:1,3", seeds: [0], time_limit: 180}
      - {name: CFN, model: "cfn:2,2", seeds: [0], time_limit: 480}
      - {name: NCDE, model: "ncde:64,128,1", seeds: [0], time_limit: 480}
    published:
      NAED: {train: 0.62, test: 0.6599, parameters: 58}
      RNN: {train: 0.5960, test: 0.58, parameters: 47}
      LSTM: {train: 0.6280, test: 0.6640, parameters: 68}
      CFN: {train: 0.6199, test: 0.6199, parameters: 45}
      NCDE: {train: 0.68, test: 0.6520, parameters: 16835}
  - name: FordB
    models:
      - {name: NAED, model: "fourier:2,1", sparsity: 0.05}
      - {name: RNN, model: "rnn:2,2", seeds: [0], time_limit: 180}
      - {name: LSTM, model: "lstm:1,2", seeds: [0], time_limit: 180}
      - {name: CFN, model: "cfn:2,3", seeds: [0], time_limit: 180}
      - {name: NCDE, model: "ncde:64,128,1", seeds: [0], time_limit: 180}
    published:
      NAED: {train: 0.55, test: 0.5259, parameters: 25}
      RNN: {train: 0.7032, test: 0.6099, parameters: 21}
      LSTM: {train: 0.5105, test: 0.4987, parameters: 35}
      CFN: {train: 0.5732, test: 0.5173, parameters: 88}
      NCDE: {train: 0.6468, test: 0.6185, parameters: 16835}
