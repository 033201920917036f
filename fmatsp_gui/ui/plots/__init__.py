"""Live pictures: pyqtgraph plots of chart data, and strips of bits and cities."""
