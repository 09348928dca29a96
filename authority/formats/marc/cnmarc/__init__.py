"""CNMARC authorities (中国图书馆机读规范数据格式), and the UNIMARC that they extend."""
