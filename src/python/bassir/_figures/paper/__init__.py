"""The figures and claims of G. Fibich, "Diffusion of new products with recovering consumers"."""
