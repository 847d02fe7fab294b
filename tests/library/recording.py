"""An outside witness of what an algorithm evaluates."""


class Recorder:
    def __init__(self, function):
        self.function, self.points, self.values = function, [], []

    def __call__(self, x):
        self.points.append(x.tolist())
        self.values.append(self.function(x))
        return self.values[-1]
