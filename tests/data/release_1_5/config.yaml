realizations: 2
steps: 4
males: [3]
females: [4]
batch: scenario
extensions: [mine.py]
scenarios:
  steppe: {R: 20}
