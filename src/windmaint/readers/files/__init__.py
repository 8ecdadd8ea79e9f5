"""Find files, and open each as rows of text, whatever its format."""
