data: {name: data, train: data.csv, test: data.csv}
models: {model: "poly:2,1", steps: 20}
