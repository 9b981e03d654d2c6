"""truegauss:blur in plain GEGL graphs."""

import threading

import numpy as np
from automation.scripting import Gegl, GimpTest
from support import exact
from support.suite import METHODS

FORMATS = {1: "Y float", 3: "RGB float", 4: "RGBA float"}


def buffer_of(pixels, x=0, y=0):
    height, width, channels = pixels.shape
    buffer = Gegl.Buffer.new(FORMATS[channels], x, y, width, height)
    buffer.set(buffer.get_extent(), FORMATS[channels], pixels.astype("f4").tobytes())
    return buffer


class Graph:
    def __init__(self, source, sigma=None, **properties):
        """`source` is a buffer, the name of an operation, or None."""
        self.root = Gegl.Node()
        self.node = self.root.create_child("truegauss:blur")
        both = {} if sigma is None else {"sigma_x": sigma, "sigma_y": sigma}
        for name, value in (both | properties).items():
            setter = (
                self.node.set_enum_as_string if isinstance(value, str) else self.node.set_property
            )
            setter(name.replace("_", "-"), value)
        if isinstance(source, str):
            self.source = self.root.create_child(source)
        elif source:
            self.source = self.root.create_child("gegl:buffer-source")
            self.source.set_property("buffer", source)
        if source:
            self.source.link(self.node)

    def render(self, x, y, width, height, channels=4):
        area, target = Gegl.Rectangle.new(x, y, width, height), Gegl.Buffer.new(
            FORMATS[channels], x, y, width, height
        )
        self.node.blit_buffer(target, area, 0, Gegl.AbyssPolicy.NONE)
        data = target.get(area, 1.0, FORMATS[channels], Gegl.AbyssPolicy.NONE)
        return np.frombuffer(data, "f4").reshape(height, width, channels)


class Regions(GimpTest):
    def test_chunks_and_threads_leave_no_seams(self):
        pixels = self.random.uniform(0.1, 1, (230, 310, 4))
        source = buffer_of(pixels)
        threads = Gegl.config().get_property("threads")
        for index, method in enumerate(METHODS):
            for sigma in (1.7, 6):
                with self.subTest(method=method, sigma=sigma):
                    settings = dict(
                        method=method, boundary=list(exact.MODES)[index % 4], tolerance=0.01
                    )
                    whole = Graph(source, sigma, **settings).render(0, 0, 310, 230)

                    graph, chunked = Graph(source, sigma, **settings), np.zeros_like(whole)
                    for top, height in ((0, 97), (97, 1), (98, 132)):
                        for left, width in ((0, 131), (131, 37), (168, 142)):
                            chunked[top : top + height, left : left + width] = graph.render(
                                left, top, width, height
                            )
                    self.assertClose(chunked, whole, 1e-5)

                    Gegl.config().set_property("threads", 1)
                    alone = Graph(source, sigma, **settings).render(0, 0, 310, 230)
                    Gegl.config().set_property("threads", threads)
                    self.assertSame(alone, whole)

    def test_an_origin_that_is_not_zero(self):
        pixels = self.random.uniform(0.1, 1, (60, 70, 4))
        for boundary in exact.MODES:
            for sigma in (2, 40):
                result = Graph(buffer_of(pixels, -1001, 333), sigma, boundary=boundary).render(
                    -1001, 333, 70, 60
                )
                self.assertClose(result, exact.blur(pixels, sigma, None, boundary), 3e-4)

    def test_no_input_and_an_empty_one(self):
        for source in (None, Gegl.Buffer.new("RGBA float", 0, 0, 0, 0)):
            for sigma in (2, 200):
                graph = Graph(source, sigma, boundary="zero", expand=True)
                self.assertTrue(graph.node.get_bounding_box().is_empty())
                self.assertSame(graph.render(0, 0, 8, 8), 0)

    def test_an_infinite_input(self):
        period = np.indices((32, 32)).astype(int) // 16
        board = ((period[0] + period[1]) % 2)[..., None]
        for method, sigma in (("auto", 3), ("auto", 25), ("dct", 2), ("dct", 0.9)):
            with self.subTest(method=method, sigma=sigma):
                graph = Graph("gegl:checkerboard", sigma, method=method, boundary="wrap")
                for name, color in (("color1", "black"), ("color2", "white")):
                    graph.source.set_property(name, Gegl.Color.new(color))
                self.assertTrue(graph.node.get_bounding_box().is_infinite_plane())
                # At σ = 0.9 the band-limited kernel is 2e-2 from the samples.
                bound = 2e-4 if sigma > 1 else 2e-2
                self.assertClose(
                    graph.render(-64, 320, 32, 32, 1),
                    exact.gaussian(board, sigma, None, "wrap"),
                    bound,
                )

    def test_two_instances_on_two_threads(self):
        pixels = self.random.random((300, 400, 3))
        cases = [("dct", 4), ("auto", 9)]
        graphs = [[Graph(buffer_of(pixels), s, method=m) for _ in range(8)] for m, s in cases]
        results = [[], []]

        def render_all(index):
            results[index] += [graph.render(0, 0, 400, 300, 3) for graph in graphs[index]]

        threads = [threading.Thread(target=render_all, args=(index,)) for index in (0, 1)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        for (_, sigma), rendered in zip(cases, results):
            self.assertEqual(len(rendered), 8)
            self.assertClose(rendered, exact.gaussian(pixels, sigma), 1e-4)

    def test_k_out_of_the_methods_range_takes_the_nearest(self):
        source = buffer_of(self.random.random((30, 30, 4)))
        for given, nearest in ((1, 2), (32, 4)):
            results = [
                Graph(source, 3, method="deriche", k=k).render(0, 0, 30, 30)
                for k in (given, nearest, 3)
            ]
            self.assertSame(results[0], results[1])
            self.assertTrue(np.any(results[0] != results[2]))


class Getreuer(GimpTest):
    def test_table_3_through_the_operation(self):
        table = {
            "box": (3, 1.2921e-1, 6.5507e-2, 8.9585e-2),
            "ebox": (3, 5.1577e-2, 3.7858e-2, 2.7937e-2),
            "sii": (3, 2.0229e-1, 1.8654e-1, 1.7999e-1),
            "am-original": (3, 1.1278e-1, 8.7869e-2, 7.2186e-2),
            "am": (3, 7.8317e-2, 5.9480e-2, 4.8207e-2),
            "deriche": (2, 3.4845e-2, 4.4986e-3, 6.2498e-4),
            "vyv": (3, 2.1031e-2, 6.7471e-3, 2.3703e-3),
            "fir": (0, 3.8034e-3),
        }
        identity = np.eye(1000)[..., None]
        source, reference = buffer_of(identity), exact.gaussian(identity, 5, 0)
        for method, (first_k, *norms) in table.items():
            for k, norm in enumerate(norms, first_k):
                with self.subTest(method=method, k=k):
                    graph = Graph(
                        source,
                        sigma_x=5,
                        sigma_y=0,
                        method=method,
                        k=k,
                        published=True,
                        tolerance=1e-2,
                    )
                    error = np.abs(graph.render(0, 0, 1000, 1000, 1) - reference).sum(axis=0).max()
                    self.assertAlmostEqual(error / norm, 1, delta=0.01)
