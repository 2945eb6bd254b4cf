"""The progress bar of a count. The extension module imports this when it is asked for one."""

from tqdm.auto import tqdm


class Bar:
    def __init__(self) -> None:
        layout = "{percentage:5.1f}%|{bar}| {elapsed}<{remaining}"
        self._bar = tqdm(total=1.0, bar_format=layout, miniters=0, smoothing=0)

    def show(self, fraction: float) -> None:
        self._bar.update(fraction - self._bar.n)

    def close(self) -> None:
        self._bar.close()
