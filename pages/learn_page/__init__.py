"""The live figure of each lesson. The texts are in assets/lessons."""
