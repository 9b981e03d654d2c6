"""The public names, written out apart from the product. They may only grow."""

METHODS = """auto fir sampled integrated dct dft box box-residual ebox sii am am-original deriche
vyv vyv-minimax discrete diffusion""".split()
