title: Two large UCR sets
seeds: [0, 1, 2]
models: [bank, wide, minirocket]
data: [Crop, ECG5000]
